package flowproof.audit.fleet;

import flowproof.engine.text.BadInput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads what is to be audited: a folder, a dump, a host, or a fleet file. */
public final class Fleets {
    private static final int HEAD = 1 << 20;
    private static final Pattern FLEET_KEY =
            Pattern.compile("(?m)(?:^|[{,])[ \\t]*+[\"']?(?:switches|roles)[\"']?[ \\t]*+:");

    private Fleets() {}

    /** Throws {@link BadInput} for a fault of the fleet file or of its rules. Files at or below the excluded paths are no switches. */
    public static Fleet read(Storage storage, String path, List<String> ruleFiles, List<String> excluded) {
        try {
            RuleTexts rules = RuleTexts.NONE.and(ruleFiles, "", storage);
            String name = storage.absolute(path);
            String last = name.substring(name.lastIndexOf('/') + 1);
            if (!storage.isFolder(path)) {
                if (!FleetFolder.isArchive(path) && isFleetFile(storage, path)) {
                    return new FleetFile(storage, path, rules).fleet(name);
                }
                List<Dump.Part> files = List.of(Dump.Part.of(/* name= */ path, /* path= */ name));
                Dump dump = FleetFolder.isArchive(path) ? Dump.ofHost(path, files) : Dump.of(files);
                return new Fleet(name, List.of(Fleet.Member.plain(FleetFolder.stem(last), dump, rules)), rules);
            }
            List<Fleet.Member> members = new ArrayList<>();
            new FleetFolder(storage, name, "")
                    .members(own -> excluded.stream()
                            .noneMatch(other -> (storage.resolve(name, own) + "/").startsWith(other + "/")))
                    .forEach((own, dump) -> members.add(
                            own.isEmpty()
                                    ? Fleet.Member.plain(last, Dump.ofHost(last, dump.files()), rules)
                                    : Fleet.Member.plain(own, dump, rules)));
            if (members.isEmpty()) {
                throw new BadInput(path, "has no files, so the capture failed");
            }
            return new Fleet(name, members, rules);
        } catch (IOException e) {
            throw new BadInput(path, "cannot be read: " + e.getMessage());
        }
    }

    private static boolean isFleetFile(Storage storage, String path) {
        String head = storage.read(path, path, source -> {
            source.expectText();
            return new String(source.peek(HEAD), StandardCharsets.UTF_8);
        });
        return path.endsWith(".yaml")
                || path.endsWith(".yml")
                || FLEET_KEY.matcher(head).find();
    }
}
