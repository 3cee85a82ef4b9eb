package flowproof.audit;

import flowproof.engine.capacity.Datapath;
import flowproof.engine.program.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.formats.capacity.PipelineFiles;
import flowproof.formats.capacity.RouteFiles;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.source.Globs;
import flowproof.formats.source.Misread;
import flowproof.formats.source.Node;
import flowproof.formats.source.Yaml;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads what is to be audited: a folder, a dump, or a fleet file. */
public final class Fleets {
    private static final Set<String> SETTINGS = Set.of(
            "intent",
            "with",
            "intent_with",
            "entry_table",
            "bridge",
            "rules",
            "pipeline",
            "sizes",
            "tables",
            "headroom",
            "programs");
    private static final int HEAD = 1 << 20;
    private static final Pattern FLEET_KEY =
            Pattern.compile("(?m)(?:^|[{,])[ \\t]*+[\"']?(?:switches|roles)[\"']?[ \\t]*+:");
    private static final Pattern WILD = Pattern.compile("[*?]");

    private final Storage storage;
    private final String file;
    private final String folder;
    private final Map<List<Object>, Fleet.Needs> needs = new HashMap<>();
    private final Map<List<String>, RuleTexts> rules = new HashMap<>();
    private RuleTexts common;

    private Fleets(Storage storage, String file, RuleTexts common) {
        this.storage = storage;
        this.file = file;
        this.common = common;
        folder = storage.parent(file);
    }

    /** Throws {@link BadInput} for a fault of the fleet file or of its rules. Files at or below the excluded paths are no switches. */
    public static Fleet read(Storage storage, String path, List<String> ruleFiles, List<String> excluded) {
        try {
            RuleTexts rules = RuleTexts.NONE.and(ruleFiles, "", storage);
            String name = storage.absolute(path);
            if (!storage.isFolder(path)) {
                if (isFleetFile(storage, path)) {
                    return new Fleets(storage, path, rules).fleet(name);
                }
                Dump dump = new Dump(List.of(Dump.Part.of(/* name= */ path, /* path= */ name)), "", "");
                String own = FleetFolder.stem(name.substring(name.lastIndexOf('/') + 1));
                return new Fleet(
                        name,
                        List.of(new Fleet.Member(own, "", dump, Optional.empty(), rules, Optional.empty())),
                        rules);
            }
            List<Fleet.Member> members = new ArrayList<>();
            FleetFolder.switches(storage, name, "", own -> excluded.stream()
                            .noneMatch(other -> (storage.resolve(name, own) + "/").startsWith(other + "/")))
                    .forEach((own, files) -> members.add(new Fleet.Member(
                            own, "", new Dump(files, "", ""), Optional.empty(), rules, Optional.empty())));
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

    private Fleet fleet(String fallbackName) {
        Object document = Yaml.parse(file, storage.text(file));
        Faults faults = new Faults();
        SortedMap<String, Fleet.Member> members = new TreeMap<>();
        Node top = document instanceof Node node ? node : new Node("", 1, 1);
        top.located(file, faults, () -> {
            top.allowOnly(Set.of("name", "rules", "roles", "switches"));
            common = common.and(top.texts("rules"), folder, storage);
            Node roles = top.has("roles") ? top.node("roles") : new Node("", 0, 0);
            roles.keys().stream()
                    .map(roles::node)
                    .forEach(role -> role.located(file, faults, () -> role.allowOnly(SETTINGS)));
            if (top.list("switches").isEmpty()) {
                throw new Misread("the fleet has no switches");
            }
            for (Object item : top.list("switches")) {
                Node entry = Node.of(item, "an item of 'switches'");
                entry.located(file, faults, () -> members(entry, roles).forEach(member -> {
                    if (members.put(member.name(), member) != null) {
                        throw new Misread("two switches are named " + member.name());
                    }
                }));
            }
        });
        faults.check();
        return new Fleet(top.text("name", fallbackName), List.copyOf(members.values()), common);
    }

    private List<Fleet.Member> members(Node entry, Node roles) {
        entry.allowOnly(Stream.concat(SETTINGS.stream(), Stream.of("name", "source", "role"))
                .collect(Collectors.toSet()));
        String role = entry.text("role", "");
        if (!role.isEmpty() && !roles.keys().isEmpty() && !roles.has(role)) {
            throw new Misread("the role " + role + " is not among the roles");
        }
        Node all = roles.has(role) ? roles.node(role).as("") : new Node("", 0, 0);
        entry.keys().forEach(key -> all.put(key, entry.get(key)));
        RuleTexts own = rules.computeIfAbsent(all.texts("rules"), files -> common.and(files, folder, storage));
        Optional<Fleet.Needs> wanted = needs(all);
        List<Fleet.Member> members = new ArrayList<>();
        sources(entry)
                .forEach((name, files) -> members.add(new Fleet.Member(
                        name,
                        role,
                        dump(all, "with", name, files).of(all.text("bridge", "")),
                        Optional.of(all)
                                .filter(node -> node.has("intent"))
                                .map(node -> dump(all, "intent_with", name, List.of(part(node.text("intent"), name)))),
                        own,
                        wanted)));
        return members;
    }

    private SortedMap<String, List<Dump.Part>> sources(Node entry) {
        String source = entry.text("source");
        Matcher wild = WILD.matcher(source);
        if (!wild.find()) {
            return new TreeMap<>(Map.of(
                    entry.text("name", LiveBridge.isNamedBy(source) ? source : FleetFolder.stem(source)),
                    List.of(part(source, ""))));
        }
        if (entry.has("name")) {
            throw new Misread("the switches of a pattern are named after their files");
        }
        String start = source.substring(0, source.lastIndexOf('/', wild.start()) + 1);
        if (!start.isEmpty() && !isFolder(storage.resolve(folder, start))) {
            throw new Misread("there is no folder " + start);
        }
        SortedMap<String, List<Dump.Part>> found = new TreeMap<>();
        FleetFolder.switches(
                        storage,
                        storage.resolve(folder, start.isEmpty() ? "." : start),
                        start,
                        Globs.regex(source.substring(start.length())).asMatchPredicate())
                .forEach((name, files) -> found.put(start + name, files));
        if (found.isEmpty()) {
            throw new Misread(source + " matches no file");
        }
        return found;
    }

    private boolean isFolder(String path) {
        try {
            return storage.isFolder(path);
        } catch (IOException e) {
            throw new BadInput(path, "cannot be read: " + e.getMessage());
        }
    }

    private Dump dump(Node all, String companions, String name, List<Dump.Part> files) {
        return new Dump(
                Stream.concat(all.texts(companions).stream().map(path -> part(path, name)), files.stream())
                        .distinct()
                        .toList(),
                all.text("entry_table", ""),
                "");
    }

    /** In a path, {name} stands for the last part of the switch's name. */
    private Dump.Part part(String path, String name) {
        String filled = path.replace("{name}", name.substring(name.lastIndexOf('/') + 1));
        return Dump.Part.of(filled, LiveBridge.isNamedBy(filled) ? filled : storage.resolve(folder, filled));
    }

    private Optional<Fleet.Needs> needs(Node all) {
        if (!all.has("pipeline")) {
            if (Stream.of("sizes", "tables", "headroom", "programs").anyMatch(all::has)) {
                throw new Misread("sizes, tables, headroom and programs need a pipeline");
            }
            return Optional.empty();
        }
        List<Object> key = Stream.of("pipeline", "sizes", "tables", "headroom", "programs")
                .map(name -> all.has(name) ? all.get(name) : "")
                .toList();
        return Optional.of(needs.computeIfAbsent(key, unused -> {
            String name = all.text("pipeline");
            Datapath pipeline = PipelineFiles.parse(
                    name,
                    PipelineFiles.shipped(name).orElseGet(() -> storage.text(storage.resolve(folder, name))),
                    paths(all, "sizes").stream().findFirst(),
                    storage::text);
            String headroom = all.text("headroom", "0").replaceFirst("\\s*%$", "");
            if (!headroom.matches("\\d{1,2}")) {
                throw new Misread("headroom is a whole percentage below 100, such as 20%");
            }
            List<RouteProgram> programs = paths(all, "programs").stream()
                    .map(path -> RouteFiles.parse(
                            path, storage.text(path), map -> storage.text(storage.resolve(storage.parent(path), map))))
                    .toList();
            return new Fleet.Needs(pipeline, numbers(pipeline, all), Integer.parseInt(headroom), programs);
        }));
    }

    /** As the fleet file says; or else by names that are numbers, or else in order from 0. */
    private static Map<String, Integer> numbers(Datapath pipeline, Node all) {
        List<String> names =
                pipeline.tables().stream().map(Datapath.Stage::name).toList();
        boolean areNumbers = names.stream().allMatch(name -> name.matches("\\d{1,3}"));
        Map<String, Integer> numbers = new LinkedHashMap<>();
        for (String name : names) {
            numbers.put(
                    name,
                    all.has("tables")
                            ? (int) all.node("tables").number(name, Byte.SIZE)
                            : areNumbers ? Integer.parseInt(name) : numbers.size());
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
