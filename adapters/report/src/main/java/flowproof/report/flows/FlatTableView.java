package flowproof.report.flows;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.flatten.FlatTable;
import flowproof.engine.openflow.ActionText;
import flowproof.report.view.View;
import java.util.List;
import java.util.stream.Stream;

/** The answer of {@code flatten}, whose lines are the groups and flows alone. */
public record FlatTableView(FlatTable flat) implements View {
    @Override
    public List<String> lines() {
        return Stream.concat(groups().stream(), flows().stream()).toList();
    }

    @Override
    public Object json() {
        return object("groups", groups(), "flows", flows(), "obstacles", flat.obstacles());
    }

    private List<String> groups() {
        return flat.ruleset().groups().values().stream().map(ActionText::of).toList();
    }

    private List<String> flows() {
        return flat.ruleset().flows().stream().map(ActionText::of).toList();
    }
}
