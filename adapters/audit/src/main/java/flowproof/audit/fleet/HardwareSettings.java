package flowproof.audit.fleet;

import flowproof.engine.audit.Hardware;
import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.Digests;
import flowproof.engine.text.Misread;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.source.Node;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads what a fleet file says of a switch's pipeline. Switches with the same settings get one instance. */
final class HardwareSettings {
    static final List<String> KEYS = List.of("pipeline", "sizes", "tables", "headroom", "programs");

    private final Storage storage;
    private final String folder;
    private final Map<List<Object>, Fleet.Platform> known = new HashMap<>();

    HardwareSettings(Storage storage, String folder) {
        this.storage = storage;
        this.folder = folder;
    }

    Optional<Fleet.Platform> of(Node all) {
        if (!all.has("pipeline")) {
            if (KEYS.stream().anyMatch(all::has)) {
                throw new Misread("sizes, tables, headroom and programs need a pipeline");
            }
            return Optional.empty();
        }
        return Optional.of(known.computeIfAbsent(
                KEYS.stream().map(name -> all.has(name) ? all.get(name) : "").toList(), unused -> read(all)));
    }

    private Fleet.Platform read(Node all) {
        String name = all.text("pipeline");
        String text = PipelineFiles.shipped(name).orElseGet(() -> storage.text(storage.resolve(folder, name)));
        Datapath pipeline =
                PipelineFiles.parse(name, text, paths(all, "sizes").stream().findFirst(), storage::text);
        String headroom = all.text("headroom", "0").replaceFirst("\\s*%$", "");
        if (!headroom.matches("\\d{1,2}")) {
            throw new Misread("headroom is a whole percentage below 100, such as 20%");
        }
        List<RouteProgram> programs = paths(all, "programs").stream()
                .map(path -> RouteFiles.parse(
                        path, storage.text(path), map -> storage.text(storage.resolve(storage.parent(path), map))))
                .toList();
        if (pipeline.pattern().isPresent() && all.has("tables")) {
            throw new Misread("a Table Type Pattern numbers its own tables");
        }
        return new Fleet.Platform(
                new Hardware(pipeline, numbers(pipeline, all), Integer.parseInt(headroom), programs),
                pipeline.pattern()
                        .map(unused -> new Dump.Part(
                                name, storage.resolve(folder, name), Digests.of(List.of(text)), text.length(), "")));
    }

    /** As the fleet file says, or else as the pipeline does. */
    private static Map<String, Integer> numbers(Datapath pipeline, Node all) {
        Map<String, Integer> numbers = new LinkedHashMap<>();
        for (Datapath.Stage stage : pipeline.tables()) {
            numbers.put(
                    stage.name(),
                    all.has("tables")
                            ? (int) all.node("tables").number(stage.name(), Byte.SIZE)
                            : pipeline.number(stage));
        }
        if (all.has("tables")) {
            all.node("tables").allowOnly(numbers.keySet());
        }
        if (Set.copyOf(numbers.values()).size() < numbers.size()) {
            throw new Misread("two tables of the pipeline have one number");
        }
        return numbers;
    }

    private List<String> paths(Node node, String key) {
        return node.texts(key).stream()
                .map(path -> storage.resolve(folder, path))
                .toList();
    }
}
