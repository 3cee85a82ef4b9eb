package flowproof.audit.fleet;

import com.fasterxml.jackson.annotation.JsonIgnore;
import flowproof.engine.host.Bridge;
import flowproof.engine.host.Host;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.field.PortNames;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Digests;
import flowproof.formats.host.HostFiles;
import flowproof.formats.openflow.Format;
import flowproof.formats.openflow.LiveBridge;
import flowproof.formats.openflow.RulesetBuilder;
import flowproof.formats.source.Source;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * The files of one ruleset.
 *
 * @param files its companions first, and its flows last
 * @param entryTable empty for the usual one
 * @param bridge the switch that is meant, where the files hold several; or else empty
 * @param host the name of the host whose files they are; or else empty
 */
public record Dump(List<Part> files, String entryTable, String bridge, String host) {
    /** A store may hold dumps without a bridge or a host. */
    public Dump {
        bridge = Objects.requireNonNullElse(bridge, "");
        host = Objects.requireNonNullElse(host, "");
    }

    public static Dump of(List<Part> files) {
        return new Dump(files, "", "", "");
    }

    static Dump ofHost(String name, List<Part> files) {
        return new Dump(files, "", "", name.isEmpty() ? "." : name);
    }

    /** With more companions, and an entry table. */
    Dump after(List<Part> companions, String table) {
        return new Dump(
                Stream.concat(companions.stream(), files.stream()).distinct().toList(), table, bridge, host);
    }

    @JsonIgnore
    public boolean isWholeHost() {
        return !host.isEmpty() && bridge.isEmpty();
    }

    /**
     * One file.
     *
     * @param name what reports call it
     * @param path where it is, or the live bridge that it comes from; empty once it has been captured as content
     * @param digest of its unpacked bytes, once they have been read
     * @param content where no file holds it, its bytes, packed and in Base64
     */
    public record Part(String name, String path, String digest, long size, String content) {
        static Part of(String name, String path) {
            return new Part(name, path, "", 0, "");
        }

        public <T> T read(Storage storage, Source.Reading<T> reading) {
            return path.isEmpty()
                    ? Source.read(
                            name, new ByteArrayInputStream(Base64.getDecoder().decode(content)), reading)
                    : storage.read(path, name, reading);
        }

        /** The same, with its bytes inside it. */
        Part holding(byte[] bytes) {
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream out = new GZIPOutputStream(packed)) {
                out.write(bytes);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return new Part(
                    name,
                    "",
                    Digests.of(bytes),
                    bytes.length,
                    Base64.getEncoder().encodeToString(packed.toByteArray()));
        }
    }

    /** A ruleset, and the reader that knows its ports. */
    public record Read(Ruleset ruleset, RulesetBuilder reader, PortNames names) {}

    public String name() {
        return (host.isEmpty() ? files.get(files.size() - 1).name() : host)
                + (bridge.isEmpty() ? "" : " (" + bridge + ")");
    }

    public Dump of(String otherBridge) {
        return new Dump(files, entryTable, otherBridge, host);
    }

    /** The switches of its flows' file, if there are several and none is chosen. A fault is left to {@link #read}. */
    public List<String> bridges(Storage storage) {
        try {
            if (isWholeHost()) {
                return readHost(storage, warning -> {}).bridges().stream()
                        .map(Bridge::name)
                        .toList();
            }
            return bridge.isEmpty() ? files.get(files.size() - 1).read(storage, RulesetBuilder::switchesIn) : List.of();
        } catch (BadInput unreadable) {
            return List.of();
        }
    }

    public long size() {
        return files.stream().mapToLong(Part::size).sum();
    }

    /** All that a result can depend on. Where the files lie is no part of it. */
    public String identity() {
        return Digests.of(Stream.concat(
                        Stream.of(entryTable, bridge, host),
                        files.stream().flatMap(file -> Stream.of(file.name(), file.digest())))
                .toList());
    }

    /** With the digests of its files. A live bridge is dumped now, once, so that all later steps see the same rules. */
    public Dump measured(Storage storage) {
        return new Dump(
                files.stream()
                        .map(file -> file.digest().isEmpty()
                                        && LiveBridge.isNamedBy(file.name())
                                        && file.path().equals(file.name())
                                ? file.holding(
                                        LiveBridge.dump(file.path(), Map.of()).getBytes(StandardCharsets.UTF_8))
                                : file.read(storage, source -> {
                                    MessageDigest digest = Digests.sha256();
                                    long size = source.bytes()
                                            .transferTo(new java.security.DigestOutputStream(
                                                    OutputStream.nullOutputStream(), digest));
                                    return new Part(
                                            file.name(),
                                            file.path(),
                                            HexFormat.of().formatHex(digest.digest()),
                                            size,
                                            file.content());
                                }))
                        .toList(),
                entryTable,
                bridge,
                host);
    }

    /** With the content of its files inside it, for a later audit to compare with. */
    public Dump captured(Storage storage) {
        return new Dump(
                files.stream().map(file -> file.holding(bytes(file, storage))).toList(), entryTable, bridge, host);
    }

    /** The same content under another name. The files of a host keep theirs, which say what they hold. */
    public Dump renamed(String suffix) {
        if (!host.isEmpty()) {
            return new Dump(files, entryTable, bridge, host + suffix);
        }
        return new Dump(
                files.stream()
                        .map(file ->
                                new Part(file.name() + suffix, file.path(), file.digest(), file.size(), file.content()))
                        .toList(),
                entryTable,
                bridge,
                host);
    }

    /** A switch is a host of one bridge. */
    public Host readHost(Storage storage, Consumer<String> warnings) {
        if (!isWholeHost()) {
            Read alone = readAlone(storage, warnings);
            return Host.of(alone.ruleset(), alone.names()::name);
        }
        Map<String, byte[]> contents = new LinkedHashMap<>();
        files.forEach(file -> contents.put(file.name(), bytes(file, storage)));
        return HostFiles.read(host, contents, warnings);
    }

    public Read read(Storage storage, PortNames names, Consumer<String> warnings) {
        if (!host.isEmpty()) {
            // The host's own entry has its warnings.
            Ruleset ruleset =
                    of("").readHost(storage, warning -> {}).bridge(bridge).ruleset();
            RulesetBuilder reader = new RulesetBuilder(names, warnings);
            ruleset.ports().names().forEach((number, name) -> reader.listPort(name, number));
            return new Read(ruleset, reader, names);
        }
        RulesetBuilder builder = new RulesetBuilder(names, Optional.of(bridge).filter(own -> !own.isEmpty()), warnings);
        for (Part file : files) {
            Source.read(file.name(), new ByteArrayInputStream(bytes(file, storage)), source -> {
                builder.read(source, Format.of(source));
                return builder;
            });
        }
        return new Read(
                builder.build(name(), Optional.of(entryTable).filter(table -> !table.isEmpty())), builder, names);
    }

    /** Ports that have only names are numbered in the order of those, as they are on any switch that has the same. */
    public Read readAlone(Storage storage, Consumer<String> warnings) {
        Read first = read(storage, new PortNames(), warnings);
        return first.names().all().isEmpty()
                ? first
                : read(storage, first.names().sorted(), warning -> {});
    }

    private static byte[] bytes(Part file, Storage storage) {
        byte[] bytes = file.read(storage, source -> source.bytes().readAllBytes());
        if (!Digests.of(bytes).equals(file.digest())) {
            throw new BadInput(file.name(), "changed while the audit was running");
        }
        return bytes;
    }
}
