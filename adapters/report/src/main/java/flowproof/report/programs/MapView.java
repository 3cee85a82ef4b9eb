package flowproof.report.programs;

import static flowproof.report.Text.count;
import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.placement.Chip;
import flowproof.engine.placement.ControlFacts;
import flowproof.engine.placement.Dependency;
import flowproof.engine.placement.Mapping;
import flowproof.engine.placement.Objective;
import flowproof.engine.placement.Placement;
import flowproof.engine.placement.TableGraph;
import flowproof.report.Pages;
import flowproof.report.StagePicture;
import flowproof.report.Text;
import flowproof.report.view.View;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The answer of {@code map}.
 *
 * @param explanation lines on the dependencies, if those were asked for
 */
public record MapView(String title, TableGraph program, Objective objective, Mapping mapping, List<String> explanation)
        implements View {
    /** Each dependency, and for a P4 program the rules that derive it. */
    public static List<String> explain(TableGraph program, Optional<ControlFacts> facts) {
        List<String> lines = new ArrayList<>();
        for (Dependency each : program.dependencies()) {
            lines.add(each.to() + " waits for " + each.from() + ": " + each.reason());
            facts.ifPresent(known -> known.explain(each).lines().forEach(line -> lines.add("  " + line)));
        }
        return lines;
    }

    public String reason() {
        if (mapping instanceof Mapping.Placed placed) {
            String stages = count(placed.placement().stages(), "stage");
            return (objective.equals(Objective.STAGES)
                            ? stages
                            : placed.value() + " " + objective.unit() + ", in " + stages)
                    + (placed.isOptimal() ? ", proved best" : ", not proved best: the bound is " + placed.bound())
                    + (placed.greedy().isPresent()
                            ? " (greedy: " + placed.greedy().getAsLong() + ")"
                            : " (greedy finds none)");
        }
        return mapping instanceof Mapping.Refused refused ? refused.reason() : ((Mapping.Unsettled) mapping).reason();
    }

    public Optional<String> svg() {
        return mapping instanceof Mapping.Placed placed
                ? Optional.of(StagePicture.svg(placed.placement()))
                : Optional.empty();
    }

    @Override
    public List<String> lines() {
        List<String> lines = new ArrayList<>(List.of(mapping.verdict() + ": " + reason()));
        if (mapping instanceof Mapping.Placed placed) {
            lines.add("");
            lines.addAll(Text.table(StagePicture.rows(placed.placement())));
        }
        explanations().forEach((heading, reasons) -> {
            lines.addAll(List.of("", heading + ":"));
            reasons.forEach(line -> lines.add("  " + line));
        });
        lines.addAll(explanation);
        return lines;
    }

    @Override
    public void html(Writer out) {
        List<Pages.Section> sections = new ArrayList<>(
                svg().map(picture -> Pages.Section.ofPicture("Memory, stage by stage", picture)).stream()
                        .toList());
        explanations().forEach((heading, lines) -> sections.add(Pages.Section.ofLines(heading, lines)));
        List<Map<String, Object>> pieces = pieces();
        if (!pieces.isEmpty()) {
            sections.add(Pages.Section.ofRows(
                    "Placement",
                    Stream.concat(
                                    Stream.of(List.copyOf(pieces.get(0).keySet())),
                                    pieces.stream().map(piece -> piece.values().stream()
                                            .map(String::valueOf)
                                            .toList()))
                            .toList()));
        }
        Pages.answer(title, mapping.verdict(), reason(), sections, out);
    }

    @Override
    public Object json() {
        Map<String, Object> json = object(
                "verdict",
                mapping.verdict(),
                "reason",
                reason(),
                "stages",
                Optional.empty(),
                "optimal",
                false,
                "objective",
                objective.unit());
        if (mapping instanceof Mapping.Placed placed) {
            json.putAll(object(
                    "stages",
                    placed.placement().stages(),
                    "optimal",
                    placed.isOptimal(),
                    "lower_bound",
                    placed.fewestStages(),
                    "value",
                    placed.value(),
                    "bound",
                    placed.bound(),
                    "greedy",
                    placed.greedy().stream().boxed().findAny(),
                    "latency",
                    placed.placement().latency(),
                    "explanation",
                    placed.reasons()));
        } else if (mapping instanceof Mapping.Refused refused) {
            json.putAll(object(
                    "lower_bound",
                    refused.fewestStages(),
                    "conflict",
                    refused.conflict(),
                    "explanation",
                    refused.reasons(),
                    "remedies",
                    refused.remedies()));
        } else {
            json.put("lower_bound", ((Mapping.Unsettled) mapping).fewestStages());
        }
        json.put("placement", pieces());
        json.put(
                "state",
                homes().stream()
                        .map(home -> object(
                                "name",
                                home.array().name(),
                                "kind",
                                home.array().kind(),
                                "stage",
                                home.stage(),
                                "blocks",
                                home.blocks()))
                        .toList());
        json.put(
                "dependencies",
                program.dependencies().stream()
                        .map(each -> object(
                                "from", each.from(), "to", each.to(), "kind", each.cause(), "fields", each.fields()))
                        .toList());
        return json;
    }

    private Map<String, List<String>> explanations() {
        Map<String, List<String>> parts = new LinkedHashMap<>();
        if (mapping instanceof Mapping.Placed placed) {
            if (!homes().isEmpty()) {
                parts.put(
                        "Registers, counters and meters",
                        homes().stream()
                                .map(home -> home.array() + ": stage " + home.stage()
                                        + (home.blocks() == 0 ? "" : ", " + count(home.blocks(), "block") + " of SRAM"))
                                .toList());
            }
            parts.put("Why it takes at least " + count(placed.fewestStages(), "stage"), placed.reasons());
        } else if (mapping instanceof Mapping.Refused refused) {
            parts.put(
                    "These tables conflict",
                    Stream.concat(Stream.of(String.join(", ", refused.conflict())), refused.reasons().stream())
                            .toList());
            parts.put("What would have to shrink", refused.remedies());
        }
        return parts;
    }

    private List<Placement.Home> homes() {
        return mapping instanceof Mapping.Placed placed ? placed.placement().homes() : List.of();
    }

    private List<Map<String, Object>> pieces() {
        if (!(mapping instanceof Mapping.Placed placed)) {
            return List.of();
        }
        return placed.placement().pieces().stream()
                .map(piece -> {
                    Map<String, Object> json = object(
                            "table",
                            piece.table(),
                            "stage",
                            piece.stage(),
                            "memory",
                            piece.memory(),
                            "entries",
                            piece.entries(),
                            "blocks",
                            piece.blocks(),
                            "action_blocks",
                            piece.actionBlocks());
                    if (placed.placement().chip() instanceof Chip.FlexPipe) {
                        json.putAll(object("first_block", piece.firstBlock(), "first_row", piece.firstRow()));
                    }
                    return json;
                })
                .toList();
    }
}
