package flowproof.knowledge;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.datalog.Theory;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.formats.Rulesets;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.source.BuildId;
import flowproof.kb.facts.SourceFile;
import flowproof.kb.facts.SourceInfo;
import flowproof.kb.model.ModelReader;
import flowproof.kb.model.SwitchModel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Parses stored texts and files back into models. */
final class StoredModels implements ModelReader {
    /** Shared, so that all switches number a port's name alike. */
    private final PortNames portNames = new PortNames();

    private @Nullable String version;

    @Override
    public RouteProgram program(String name, Map<String, String> texts) {
        return RouteFiles.parse(name, texts.getOrDefault("", ""), map -> Optional.ofNullable(texts.get(map))
                .orElseThrow(() -> new BadInput(name, "the map " + map + " is not in the store")));
    }

    @Override
    public Datapath pipeline(String name, String text) {
        return PipelineFiles.parse(name, text, Optional.empty());
    }

    @Override
    public SwitchModel switchModel(SourceInfo source, List<SourceFile> files) {
        return StoredSwitch.of(source, files, portNames);
    }

    @Override
    public SwitchModel recover(SourceInfo source, List<List<Object>> flows, List<List<Object>> ports) {
        return StoredSwitch.recover(source, flows, ports, portNames);
    }

    @Override
    public Optional<String> shippedPipeline(String name) {
        return PipelineFiles.shipped(name);
    }

    @Override
    public String version() {
        if (version == null) {
            version = BuildId.digest(Theory.class, Rulesets.class);
        }
        return version;
    }
}
