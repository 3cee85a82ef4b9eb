package flowproof.audit;

import flowproof.audit.fleet.LocalStorage;
import flowproof.audit.fleet.Storage;
import flowproof.audit.job.JobRunner;
import flowproof.audit.job.Worker;
import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Dialect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How to audit. Each setter returns this object. */
public final class AuditOptions {
    private Storage storage = new LocalStorage();
    private JobRunner runner = JobRunner.local(Runtime.getRuntime().availableProcessors());
    private Dialect dialect = Dialect.OVS;
    private List<String> ruleFiles = List.of();
    private List<String> policyFiles = List.of();
    private Optional<Path> store = Optional.empty();
    private List<Path> otherFiles = List.of();
    private AcceptedFindings accepted = AcceptedFindings.NONE;
    private Set<Mark> failOn = Set.of();
    private Duration timeLimit = Duration.ofMinutes(5);
    private BooleanSupplier isCancelled = () -> false;
    private Progress progress = new Progress() {};

    /** What can be made to fail an audit as a fault does. */
    public enum Mark {
        STRAY,
        CHANGED
    }

    /** Is told how far each stage has come, on the thread that runs the audit. */
    public interface Progress {
        default void start(String stage, int jobs) {}

        default void jobDone() {}
    }

    /** Where the fleet's files are. The default is this machine. */
    public AuditOptions storage(Storage value) {
        storage = value;
        return this;
    }

    Storage storage() {
        return storage;
    }

    /** Where the jobs run. The default is a thread for each core. */
    public AuditOptions runner(JobRunner value) {
        runner = value;
        return this;
    }

    JobRunner runner() {
        return runner;
    }

    public AuditOptions dialect(Dialect value) {
        dialect = value;
        return this;
    }

    Dialect dialect() {
        return dialect;
    }

    /** Site rules for all switches. */
    public AuditOptions ruleFiles(List<String> value) {
        ruleFiles = value;
        return this;
    }

    List<String> ruleFiles() {
        return ruleFiles;
    }

    /** Policies that every switch or host must keep. */
    public AuditOptions policyFiles(List<String> value) {
        policyFiles = value;
        return this;
    }

    List<String> policyFiles() {
        return policyFiles;
    }

    /** Where earlier audits are kept, and this one will be. */
    public AuditOptions store(Optional<Path> value) {
        store = value;
        return this;
    }

    Optional<Path> store() {
        return store;
    }

    /** Files that may lie in the fleet's folder and are no switches, such as the reports. */
    public AuditOptions otherFiles(List<Path> value) {
        otherFiles = value;
        return this;
    }

    public AuditOptions accepted(AcceptedFindings value) {
        accepted = value;
        return this;
    }

    AcceptedFindings accepted() {
        return accepted;
    }

    public AuditOptions failOn(Set<Mark> value) {
        failOn = value;
        return this;
    }

    /** For each job. The default is five minutes. */
    public AuditOptions timeLimit(Duration value) {
        timeLimit = value;
        return this;
    }

    /** Is asked often, and from several threads, whether to stop. */
    public AuditOptions isCancelled(BooleanSupplier value) {
        isCancelled = value;
        return this;
    }

    BooleanSupplier isCancelled() {
        return isCancelled;
    }

    public AuditOptions progress(Progress value) {
        progress = value;
        return this;
    }

    Progress progress() {
        return progress;
    }

    Worker worker() {
        return new Worker(storage, timeLimit, isCancelled);
    }

    /** For the rules on the whole fleet, which no time limit applies to. */
    Theory theory() {
        return new Theory(DatalogEngine.EMBEDDED, Budget.standard().withCancellation(isCancelled));
    }

    /** As {@code rules/audit.dl} spells them. */
    Set<String> failingMarks() {
        return failOn.stream().map(mark -> mark.name().toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    }

    /** The absolute paths of all that the options name and that could be taken for a switch. */
    List<String> excludedPaths() {
        return Stream.of(
                        store.stream(),
                        otherFiles.stream(),
                        policyFiles.stream().map(Path::of))
                .flatMap(paths -> paths)
                .map(path -> path.toAbsolutePath().normalize().toString())
                .toList();
    }
}
