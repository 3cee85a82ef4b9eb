package flowproof.api;

import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.equivalence.ProvedFlattening;
import flowproof.engine.flatten.FlatTable;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.text.BadInput;
import flowproof.formats.Forwarding;
import flowproof.report.flows.FlatTableView;

/** One table with canonical actions, which is proved to forward as a pipeline does. Its text is the groups and flows alone. */
public final class FlattenAnswer extends Answer {
    private final FlatTable flat;

    private FlattenAnswer(QuestionWorker worker, FlatTable flat) {
        super(worker, new FlatTableView(flat), Status.YES);
        this.flat = flat;
    }

    /** The table's flows, and the groups that they use. */
    public Ruleset ruleset() {
        return flat.ruleset();
    }

    /** The question of {@link Flowproof#flatten}. */
    public static final class Question {
        private final Settings settings;
        private final Dataplane dataplane;

        Question(Settings settings, Dataplane dataplane) {
            this.settings = settings;
            this.dataplane = dataplane;
        }

        /** Makes the table. Throws {@link LimitExceeded} if the pipeline is not plain OpenFlow 1.3, or has a tie. */
        public FlattenAnswer ask() {
            Forwarding.Flows source = dataplane.flows();
            if (source.reader().hasUnlistedPorts()) {
                throw new BadInput(
                        dataplane.name(), "gives ports by name; add the output of ovs-ofctl show with --with");
            }
            return settings.run(worker -> {
                FlatTable flat = ProvedFlattening.of(source.ruleset(), settings.dialect, worker.theory());
                flat.obstacles()
                        .forEach(obstacle ->
                                settings.warnings.accept("Open vSwitch cannot load this table: " + obstacle));
                return new FlattenAnswer(worker, flat);
            });
        }
    }
}
