package flowproof.engine.capacity.fitting;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Datapath.Stage;
import flowproof.engine.capacity.Fit;
import flowproof.engine.datalog.Theory;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The fewest register bits in all, and then the fewest rules in all, with which a pipeline holds each of some programs.
 *
 * @param proved whether every smaller pipeline of this shape was refuted, and none left undecided
 */
public record Minimum(Datapath pipeline, boolean proved) {
    private static final int WIDEST = 24;

    /** Nothing if no sizes are known to be enough. */
    public static Optional<Minimum> of(List<ComputationalLoad> programs, Datapath shape, Theory theory) {
        return new Descent(programs, theory).from(shape);
    }

    /** The largest pipeline of a shape that is tried. */
    public static Datapath roomiest(Datapath shape) {
        return Descent.resized(shape, table -> table.sized(shape.isRead(table) ? WIDEST : 0, Optional.empty()));
    }

    public int bits() {
        return pipeline.tables().stream().mapToInt(Stage::bits).sum();
    }

    public BigInteger rules() {
        return pipeline.tables().stream()
                .map(table -> table.maxRules().orElseThrow())
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    /**
     * Fitting is monotone in the sizes, so each table's least size with the others at their largest is a lower bound.
     */
    private static final class Descent {
        private final List<ComputationalLoad> programs;
        private final Theory theory;
        private boolean proved = true;

        Descent(List<ComputationalLoad> programs, Theory theory) {
            this.programs = programs;
            this.theory = theory;
        }

        Optional<Minimum> from(Datapath shape) {
            Datapath roomy = roomiest(shape);
            if (!holds(roomy)) {
                return Optional.empty();
            }
            Set<Datapath> level = Set.of(resized(
                    roomy,
                    table -> table.sized(
                            least(
                                            BigInteger.valueOf(table.bits()),
                                            bits -> roomy.with(table.sized(bits.intValue(), Optional.empty())))
                                    .intValue(),
                            Optional.empty())));
            List<Datapath> enough = level.stream().filter(this::holds).toList();
            while (enough.isEmpty()) {
                theory.budget().checkTime();
                level = level.stream()
                        .flatMap(narrow -> narrow.tables().stream()
                                .filter(narrow::isRead)
                                .map(table -> narrow.with(table.sized(table.bits() + 1, Optional.empty()))))
                        .collect(Collectors.toCollection(LinkedHashSet::new));
                enough = level.stream().filter(this::holds).toList();
            }
            List<Datapath> sized = enough.stream().map(this::fewestRules).toList();
            return sized.stream()
                    .map(pipeline -> new Minimum(pipeline, proved))
                    .min(Comparator.comparing(Minimum::rules));
        }

        private Datapath fewestRules(Datapath unlimited) {
            Datapath bounds = resized(unlimited, table -> leastRules(unlimited, table));
            if (holds(bounds)) {
                return bounds;
            }
            // The tables compete, so they are made small one after another, which need not give the least sum.
            proved = false;
            Datapath pipeline = unlimited;
            for (Stage table : unlimited.tables()) {
                pipeline = pipeline.with(leastRules(pipeline, table));
            }
            return pipeline;
        }

        private Stage leastRules(Datapath pipeline, Stage table) {
            BigInteger used = programs.stream()
                    .map(load -> Fitting.decide(load, pipeline, theory, false))
                    .map(fit -> fit instanceof Fit.Fits fits ? fits.contents().entryCount(table) : BigInteger.ZERO)
                    .reduce(BigInteger.ZERO, BigInteger::max);
            Function<BigInteger, Datapath> limited =
                    rules -> pipeline.with(table.sized(table.bits(), Optional.of(rules)));
            while (!holds(limited.apply(used))) {
                theory.budget().checkTime();
                used = used.shiftLeft(1).add(BigInteger.ONE);
            }
            boolean isLeast = used.signum() == 0 || !holds(limited.apply(used.subtract(BigInteger.ONE)));
            return table.sized(table.bits(), Optional.of(isLeast ? used : least(used, limited)));
        }

        private BigInteger least(BigInteger enough, Function<BigInteger, Datapath> sized) {
            BigInteger low = BigInteger.ZERO;
            for (BigInteger high = enough; low.compareTo(high) < 0; ) {
                BigInteger middle = low.add(high).shiftRight(1);
                if (holds(sized.apply(middle))) {
                    high = middle;
                } else {
                    low = middle.add(BigInteger.ONE);
                }
            }
            return low;
        }

        private boolean holds(Datapath pipeline) {
            List<Fit> fits = programs.stream()
                    .map(load -> Fitting.decide(load, pipeline, theory, false))
                    .toList();
            proved &= fits.stream().anyMatch(Fit.DoesNotFit.class::isInstance)
                    || fits.stream().noneMatch(Fit.Undecided.class::isInstance);
            return fits.stream().allMatch(Fit.Fits.class::isInstance);
        }

        private static Datapath resized(Datapath pipeline, UnaryOperator<Stage> change) {
            return new Datapath(
                    pipeline.name(),
                    pipeline.tables().stream().map(change).toList(),
                    pipeline.assumptions(),
                    pipeline.pattern());
        }
    }
}
