package flowproof.report.programs;

import static flowproof.report.view.JsonOutput.object;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.report.Pages;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** What answers of {@code fit} rest on beside their files: the samples of open maps, and the sizes that were assumed. */
record FitPremises(List<String> samples, List<String> assumptions) {
    static FitPremises of(List<RouteProgram> programs, List<Datapath> pipelines) {
        return new FitPremises(
                labelled(programs, RouteProgram::name, RouteProgram::samples),
                labelled(pipelines, Datapath::name, Datapath::assumptions));
    }

    Map<String, Object> json() {
        return object("assumptions", assumptions, "samples", samples);
    }

    List<String> indented() {
        return lines().stream().map(line -> "  " + line).toList();
    }

    Pages.Section section() {
        return Pages.Section.ofLines("Premises", lines());
    }

    private List<String> lines() {
        return Stream.concat(
                        samples.stream().map(sample -> "sample of " + sample),
                        assumptions.stream().map(assumption -> "assumed: " + assumption))
                .toList();
    }

    private static <T> List<String> labelled(
            List<T> owners, Function<T, String> name, Function<T, List<String>> notes) {
        return owners.stream()
                .flatMap(owner -> notes.apply(owner).stream()
                        .map(note -> owners.size() == 1 ? note : note + " (" + name.apply(owner) + ")"))
                .toList();
    }
}
