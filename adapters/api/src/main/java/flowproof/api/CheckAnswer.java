package flowproof.api;

import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Origin;
import flowproof.engine.policy.Compliance;
import flowproof.engine.policy.Policy;
import flowproof.engine.policy.PolicyCheck;
import flowproof.engine.text.BadInput;
import flowproof.formats.policy.PolicyFiles;
import flowproof.report.ComplianceFiles;
import flowproof.report.flows.ComplianceView;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Whether a switch or a host keeps to a policy. */
public final class CheckAnswer extends Answer {
    private final Compliance compliance;
    private final Dataplane dataplane;

    /**
     * A pair of ports that breaks a policy.
     *
     * @param policy the name in its fact or rule
     * @param from the sender
     * @param to the receiver
     * @param packet one that shows it, if there is any
     * @param flows the one that lets it through, or those that stop it
     */
    public record Violation(String policy, String from, String to, Optional<Frame> packet, List<Flow> flows) {}

    private CheckAnswer(QuestionWorker worker, Compliance compliance, Dataplane dataplane) {
        super(worker, new ComplianceView(dataplane.name(), compliance), compliance.verdict());
        this.compliance = compliance;
        this.dataplane = dataplane;
    }

    /** The status of each policy, by its name. */
    public Map<String, Status> policies() {
        Map<String, Status> statuses = new LinkedHashMap<>();
        compliance.policies().forEach(policy -> statuses.put(policy.name(), statusOf(policy.verdict())));
        return Collections.unmodifiableMap(statuses);
    }

    /** Up to {@link Question#maxViolations} of each policy. */
    public List<Violation> violations() {
        Inspector inspector = new Inspector(dataplane);
        return compliance.violations().stream()
                .map(each -> new Violation(
                        each.policy(),
                        each.from(),
                        each.to(),
                        Optional.of(each.packet())
                                .filter(text -> !text.isEmpty())
                                .map(text -> new Frame(
                                        each.from(),
                                        Inspector.packet(text.replace("in_port=" + each.from() + ",", "")))),
                        inspector.flows(each.flows().stream()
                                .map(flow -> new Origin(flow.file(), flow.line(), flow.text()))
                                .toList())))
                .toList();
    }

    /** What the answer takes for granted. */
    public List<String> assumptions() {
        return List.copyOf(compliance.assumptions());
    }

    /** The report as JUnit XML, with a test case for each policy. */
    public String junitXml() {
        StringWriter xml = new StringWriter();
        try {
            ComplianceFiles.junit(dataplane.name(), compliance, xml);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return xml.toString();
    }

    /** The options of {@link Flowproof#check}. It needs at least one file or text of rules. */
    public static final class Question {
        private final Settings settings;
        private final Dataplane dataplane;
        private final List<String> files = new ArrayList<>();
        private final Map<String, String> texts = new HashMap<>();
        private int mostViolations = 100;

        Question(Settings settings, Dataplane dataplane) {
            this.settings = settings;
            this.dataplane = dataplane;
        }

        /** Adds a file of the policy, in Datalog. */
        public Question rules(Path file) {
            files.add(file.toString());
            return this;
        }

        /** Adds Datalog text to the policy, such as {@code forbid("db is private", "uplink", "db-.*", "ip").} The name stands for it in reports. */
        public Question rules(String name, String text) {
            if (files.contains(name)) {
                throw new BadInput(name, "names two parts of the policy");
            }
            files.add(name);
            texts.put(name, text);
            return this;
        }

        /** Finds at most this many violations of each policy, and not 100. */
        public Question maxViolations(int most) {
            mostViolations = Checks.positive(most, "--max-violations");
            return this;
        }

        /** Checks the policy. */
        public CheckAnswer ask() {
            if (files.isEmpty()) {
                throw new BadInput("--rules", "a policy is needed");
            }
            return settings.run(worker -> {
                Policy policy = PolicyFiles.read(files, texts);
                Compliance compliance =
                        PolicyCheck.of(dataplane.host(), policy, settings.dialect, worker.theory(), mostViolations);
                compliance.warnings().forEach(settings.warnings);
                return new CheckAnswer(worker, compliance, dataplane);
            });
        }
    }
}
