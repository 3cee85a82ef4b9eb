package flowproof.audit.fleet;

import flowproof.engine.policy.Policy;
import flowproof.formats.policy.PolicyFiles;
import flowproof.formats.source.Source;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The files of a policy, by their paths from a folder. Whoever checks a switch reads them, with the data that they name. */
public record PolicySource(String folder, List<String> files) {
    /** Throws {@link BadInput} if the policy does not compile. */
    static PolicySource checked(Storage storage, String folder, List<String> files) {
        PolicySource source = new PolicySource(folder, files);
        source.read(storage);
        return source;
    }

    public Policy read(Storage storage) {
        UnaryOperator<String> texts = file -> storage.read(storage.resolve(folder, file), file, Source::text);
        return PolicyFiles.read(
                files,
                (from, name) -> {
                    String file = name.startsWith("/") ? name : from.substring(0, from.lastIndexOf('/') + 1) + name;
                    return Optional.of(Map.entry(file, texts.apply(file)));
                },
                texts);
    }
}
