package flowproof.audit.fleet;

import flowproof.audit.template.Inventory;
import flowproof.audit.template.Template;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Misread;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.source.Globs;
import flowproof.formats.source.Node;
import flowproof.formats.source.Yaml;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a fleet file, which says what each switch should be. */
final class FleetFile {
    private static final Set<String> SETTINGS = Stream.concat(
                    Stream.of("intent", "with", "intent_with", "entry_table", "bridge", "rules", "vars", "policy"),
                    HardwareSettings.KEYS.stream())
            .collect(Collectors.toSet());
    private static final Pattern WILD = Pattern.compile("[*?]");
    private static final Node NOTHING = new Node("", 0, 0);

    private final Storage storage;
    private final String file;
    private final String folder;
    private final HardwareSettings hardware;
    private final Inventory inventory = new Inventory();
    private final Map<List<String>, RuleTexts> rules = new HashMap<>();
    private final Map<String, Optional<Template>> templates = new HashMap<>();
    private final Map<List<String>, PolicySource> policies = new HashMap<>();
    private RuleTexts common;

    FleetFile(Storage storage, String file, RuleTexts common) {
        this.storage = storage;
        this.file = file;
        this.common = common;
        folder = storage.parent(file);
        hardware = new HardwareSettings(storage, folder);
    }

    Fleet fleet(String fallbackName) {
        Object document = Yaml.parse(file, storage.text(file));
        Faults faults = new Faults();
        SortedMap<String, Fleet.Member> members = new TreeMap<>();
        Node top = document instanceof Node node ? node : new Node("", 1, 1);
        top.located(file, faults, () -> {
            top.allowOnly(Set.of("name", "rules", "roles", "switches", "inventory", "vars"));
            common = common.and(top.texts("rules"), folder, storage);
            top.texts("inventory").forEach(this::addInventory);
            Node roles = child(top, "roles");
            roles.keys().stream()
                    .map(roles::node)
                    .forEach(role -> role.located(file, faults, () -> role.allowOnly(SETTINGS)));
            if (top.list("switches").isEmpty()) {
                throw new Misread("the fleet has no switches");
            }
            for (Object item : top.list("switches")) {
                Node entry = Node.of(item, "an item of 'switches'");
                entry.located(file, faults, () -> members(entry, top).forEach(member -> {
                    if (members.put(member.name(), member) != null) {
                        throw new Misread("two switches are named " + member.name());
                    }
                }));
            }
        });
        faults.check();
        return new Fleet(top.text("name", fallbackName), List.copyOf(members.values()), common);
    }

    private static Node child(Node node, String key) {
        return node.has(key) ? node.node(key) : NOTHING;
    }

    private void addInventory(String name) {
        String path = storage.resolve(folder, name);
        inventory.add(name, storage.text(path), beside -> {
            String start = storage.resolve(storage.parent(path), beside);
            try {
                return !storage.isFolder(start)
                        ? Map.of()
                        : storage.list(start).stream()
                                .filter(each -> !("/" + each).contains("/.") && !each.endsWith("~"))
                                .collect(Collectors.toMap(
                                        each -> each, each -> storage.text(storage.resolve(start, each))));
            } catch (IOException e) {
                throw new BadInput(start, "cannot be listed: " + e.getMessage());
            }
        });
    }

    private List<Fleet.Member> members(Node entry, Node top) {
        entry.allowOnly(Stream.concat(SETTINGS.stream(), Stream.of("name", "source", "role"))
                .collect(Collectors.toSet()));
        Node roles = child(top, "roles");
        String role = entry.text("role", "");
        if (!role.isEmpty() && !roles.keys().isEmpty() && !roles.has(role)) {
            throw new Misread("the role " + role + " is not among the roles");
        }
        Node all = child(roles, role).as("");
        entry.keys().forEach(key -> all.put(key, entry.get(key)));
        RuleTexts own = rules.computeIfAbsent(all.texts("rules"), files -> common.and(files, folder, storage));
        Optional<Fleet.Platform> wanted = hardware.of(all);
        List<Fleet.Member> members = new ArrayList<>();
        sources(entry).forEach((name, source) -> {
            Map<String, Object> variables = new HashMap<>(Map.of("name", last(name), "inventory_hostname", last(name)));
            Stream.of(top, child(roles, role))
                    .forEach(node -> variables.putAll(Inventory.variables(child(node, "vars"))));
            variables.putAll(inventory.of(name));
            variables.putAll(Inventory.variables(child(entry, "vars")));
            List<String> faults = new ArrayList<>();
            members.add(new Fleet.Member(
                    name,
                    role,
                    source.after(
                                    all.texts("with").stream()
                                            .map(path -> part(path, name))
                                            .toList(),
                                    all.text("entry_table", ""))
                            .of(all.text("bridge", "")),
                    attempt(() -> intent(all, name, variables), faults),
                    own,
                    wanted,
                    all.has("policy")
                            ? List.of(policies.computeIfAbsent(
                                    all.texts("policy").stream()
                                            .map(path -> part(path, name).name())
                                            .toList(),
                                    files -> PolicySource.checked(storage, folder, files)))
                            : List.of(),
                    faults));
        });
        return members;
    }

    /** A template that cannot be filled is a fault of one switch, and not of the fleet. */
    private static <T> Optional<T> attempt(Supplier<Optional<T>> filling, List<String> faults) {
        try {
            return filling.get();
        } catch (BadInput unfilled) {
            faults.add(FaultText.of(unfilled));
            return Optional.empty();
        }
    }

    private Optional<Dump> intent(Node all, String name, Map<String, Object> variables) {
        if (!all.has("intent")) {
            return Optional.empty();
        }
        Dump intent = source(all.text("intent"), name);
        List<Dump.Part> files = intent.after(
                        all.texts("intent_with").stream()
                                .map(path -> part(path, name))
                                .toList(),
                        "")
                .files();
        return Optional.of(new Dump(
                files.stream().map(part -> filled(part, name, variables)).toList(),
                all.text("entry_table", ""),
                "",
                intent.host()));
    }

    private Dump.Part filled(Dump.Part part, String name, Map<String, Object> variables) {
        return templates
                .computeIfAbsent(part.path(), unused -> template(part))
                .map(template -> Dump.Part.of(part.name() + " for " + last(name), "")
                        .holding(template.fill(variables).getBytes(StandardCharsets.UTF_8)))
                .orElse(part);
    }

    /** A file that is no text, or is not there, is left to the reader of rulesets. */
    private Optional<Template> template(Dump.Part part) {
        try {
            return Optional.of(new Template(part.name(), storage.text(part.path())))
                    .filter(Template::hasTags);
        } catch (BadInput noText) {
            return Optional.empty();
        }
    }

    private SortedMap<String, Dump> sources(Node entry) {
        String source = entry.text("source");
        Matcher wild = WILD.matcher(source);
        if (!wild.find()) {
            String name = LiveBridge.isNamedBy(source)
                    ? source
                    : isFolder(source) ? source.replaceFirst("/$", "") : FleetFolder.stem(source);
            return new TreeMap<>(Map.of(entry.text("name", name), source(source, "")));
        }
        if (entry.has("name")) {
            throw new Misread("the switches of a pattern are named after their files");
        }
        String start = source.substring(0, source.lastIndexOf('/', wild.start()) + 1);
        if (!start.isEmpty() && !isFolder(start)) {
            throw new Misread("there is no folder " + start);
        }
        SortedMap<String, Dump> found = new TreeMap<>();
        new FleetFolder(storage, storage.resolve(folder, start.isEmpty() ? "." : start), start)
                .members(Globs.regex(source.substring(start.length()).replaceFirst("/$", ""))
                        .asMatchPredicate())
                .forEach((name, dump) -> found.put(start + name, dump));
        if (found.isEmpty()) {
            throw new Misread(source + " matches no file");
        }
        return found;
    }

    /** One dump, or one host. */
    private Dump source(String path, String name) {
        Dump.Part part = part(path, name);
        if (LiveBridge.isNamedBy(part.name()) || !isFolder(part.name())) {
            return FleetFolder.isArchive(part.name())
                    ? Dump.ofHost(part.name(), List.of(part))
                    : Dump.of(List.of(part));
        }
        return new FleetFolder(storage, part.path(), part.name().replaceFirst("/?$", "/"))
                .members(each -> true)
                .getOrDefault("", Dump.ofHost(part.name(), List.of()));
    }

    private boolean isFolder(String path) {
        try {
            return storage.isFolder(storage.resolve(folder, path));
        } catch (IOException e) {
            throw new BadInput(path, "cannot be read: " + e.getMessage());
        }
    }

    /** In a path, {name} stands for the last part of the switch's name. */
    private Dump.Part part(String path, String name) {
        String filled = path.replace("{name}", last(name));
        return Dump.Part.of(filled, LiveBridge.isNamedBy(filled) ? filled : storage.resolve(folder, filled));
    }

    private static String last(String name) {
        return name.substring(name.lastIndexOf('/') + 1);
    }
}
