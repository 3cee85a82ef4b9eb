package flowproof.audit;

import flowproof.engine.audit.Flaw;
import flowproof.engine.diagram.Budget;
import flowproof.engine.host.Host;
import flowproof.engine.lint.HostLint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The jobs that see a host whole, or a switch as a host of one bridge. */
final class HostJobs {
    private HostJobs() {}

    /** Looks at how a host's bridges are joined. */
    record Wiring(Dump dump) implements Job<Wiring.Result> {
        /** The digest is of all that forwarding depends on beside the bridges' rules. */
        record Result(String digest, List<Flaw> findings, List<String> notes) {}

        @Override
        public Result run(Storage storage, Budget budget) {
            List<String> notes = new ArrayList<>();
            Host host = dump.readHost(storage, notes::add);
            return new Result(
                    flowproof.engine.fingerprint.Fingerprint.ofWiring(host),
                    HostLint.loosePatches(host).stream()
                            .map(each -> new Flaw(
                                    each.severity().toString(),
                                    each.kind(),
                                    each.origin().file(),
                                    each.reason(),
                                    "",
                                    each.reason()))
                            .toList(),
                    notes);
        }

        @Override
        public List<Dump> loads() {
            return List.of(dump);
        }

        @Override
        public Optional<String> conditions() {
            return Optional.of("wiring");
        }
    }
}
