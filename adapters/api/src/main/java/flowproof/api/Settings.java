package flowproof.api;

import flowproof.engine.datalog.DatalogEngine;
import flowproof.engine.diagram.Budget;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.field.PortNames;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** What the questions of one {@link Flowproof} share. Only a fresh copy is ever changed. */
final class Settings {
    /** Ports that are known only by name get made-up numbers, which must agree between the dataplanes that are compared. */
    final PortNames portNames;

    Dialect dialect = Dialect.OVS;
    Budget budget = Budget.standard();
    Optional<Duration> timeout = Optional.empty();
    DatalogEngine engine = DatalogEngine.EMBEDDED;
    Consumer<String> warnings = warning -> System.getLogger("flowproof").log(System.Logger.Level.WARNING, warning);
    Consumer<String> progress = stage -> {};

    private Settings(PortNames portNames) {
        this.portNames = portNames;
    }

    static Settings defaults() {
        return new Settings(new PortNames());
    }

    Settings with(Consumer<Settings> change) {
        Settings copy = new Settings(portNames);
        copy.dialect = dialect;
        copy.budget = budget;
        copy.timeout = timeout;
        copy.engine = engine;
        copy.warnings = warnings;
        copy.progress = progress;
        change.accept(copy);
        return copy;
    }

    /** Does the work of one question. */
    <T> T run(Function<QuestionWorker, T> work) {
        QuestionWorker worker =
                new QuestionWorker(engine, timeout.map(budget::within).orElse(budget), Optional.empty());
        return worker.run(() -> work.apply(worker));
    }

    /** The same for an answer that goes on to find evidence. It would decay if its time ran while nobody was asking. */
    <T> T runWithFollowUps(Function<QuestionWorker, T> work) {
        QuestionWorker worker = new QuestionWorker(engine, budget, timeout);
        return worker.run(() -> work.apply(worker));
    }
}
