package flowproof.engine.compile;

import flowproof.engine.capacity.ComputationalLoad;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.capacity.Fit;
import flowproof.engine.capacity.fitting.Fitting;
import flowproof.engine.capacity.fitting.Minimum;
import flowproof.engine.datalog.Theory;
import flowproof.engine.program.frontend.RouteProgram;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Whether each of some programs runs on each of some pipelines.
 *
 * @param cells program by program
 */
public record FitMatrix(List<Cell> cells) {
    /** One program on one pipeline. */
    public record Cell(RouteProgram program, Datapath pipeline, Installation installation) {}

    public static FitMatrix of(List<ComputationalLoad> programs, List<Datapath> pipelines, Theory theory) {
        List<Cell> cells = new ArrayList<>();
        for (ComputationalLoad load : programs) {
            for (Datapath pipeline : pipelines) {
                cells.add(new Cell(load.program(), pipeline, Installation.of(load, pipeline, theory)));
            }
        }
        return new FitMatrix(cells);
    }

    /** Why {@link Minimum} has found no sizes: the first program that is not shown to fit the largest pipeline of the shape. */
    public static FitMatrix ofFirstMisfit(List<ComputationalLoad> programs, Datapath shape, Theory theory) {
        Datapath roomy = Minimum.roomiest(shape);
        ComputationalLoad misfit = programs.stream()
                .filter(load -> !(Fitting.decide(load, roomy, theory) instanceof Fit.Fits))
                .findFirst()
                .orElseThrow();
        return of(List.of(misfit), List.of(roomy), theory);
    }

    /** The verdict of the whole: a refusal outweighs a doubt, and that a fit. */
    public Fit worst() {
        return cells.stream()
                .map(cell -> cell.installation().fit())
                .max(Comparator.comparingInt(
                        fit -> fit instanceof Fit.DoesNotFit ? 2 : fit instanceof Fit.Undecided ? 1 : 0))
                .orElseThrow();
    }
}
