package flowproof.engine.openflow.syntax;

import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Reads one meter of {@code dump-meters} or {@code add-meter}, with the lines of its bands joined to it. */
final class MeterParser {
    /** The settings are spelt alike for meters that act alike. */
    record Meter(long id, String settings) {}

    private MeterParser() {}

    static Meter parse(String text) {
        List<FlowToken> tokens = FlowToken.split(text.replaceAll("\\bbands?=", " "), 0);
        if (!tokens.get(0).name().equals("meter")) {
            throw new Misread("this band has no meter above it");
        }
        Set<String> flags = new TreeSet<>();
        List<Map<String, String>> bands = new ArrayList<>();
        for (FlowToken token : tokens.subList(1, tokens.size())) {
            if (token.name().equals("type")) {
                bands.add(new HashMap<>());
            }
            if (Set.of("kbps", "pktps", "burst", "stats").contains(token.text())) {
                flags.add(token.text());
            } else if (bands.isEmpty()
                    || !Set.of("type", "rate", "burst_size", "prec_level").contains(token.name())
                    || bands.get(bands.size() - 1).put(token.name(), token.value()) != null) {
                throw new Misread("'" + token.text() + "' is not a part of a meter here");
            }
        }
        if (flags.contains("kbps") == flags.contains("pktps") || bands.isEmpty()) {
            throw new Misread("a meter needs either kbps or pktps, and a band; the listing may be cut off");
        }
        boolean hasBurst = flags.contains("burst");
        long id =
                switch (tokens.get(0).value()) {
                    case "slowpath" -> 0xfffffffdL;
                    case "controller" -> 0xfffffffeL;
                    default -> Literals.longOf(tokens.get(0).value(), 32);
                };
        return new Meter(
                id,
                (flags.contains("kbps") ? "kbps" : "pktps") + (hasBurst ? " burst" : "") + " bands="
                        + bands.stream()
                                .map(band -> band(band, hasBurst))
                                .sorted()
                                .collect(Collectors.joining(" ")));
    }

    private static String band(Map<String, String> band, boolean hasBurst) {
        String type = band.getOrDefault("type", "");
        if (!type.equals("drop") && !type.equals("dscp_remark")) {
            throw new Misread("a band of type " + type + " has no model");
        }
        return "type=" + type + number(band, "rate") + (hasBurst ? number(band, "burst_size") : "")
                + (type.equals("drop") ? "" : number(band, "prec_level"));
    }

    private static String number(Map<String, String> band, String key) {
        String value = band.get(key);
        if (value == null) {
            throw new Misread("a band of this meter needs " + key + "=");
        }
        return " " + key + "=" + Literals.longOf(value, 32);
    }
}
