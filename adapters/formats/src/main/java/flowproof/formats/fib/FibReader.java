package flowproof.formats.fib;

import flowproof.engine.diagram.IntMap;
import flowproof.engine.fib.Fib;
import flowproof.engine.fib.RouteTable;
import flowproof.engine.openflow.Addresses;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.formats.source.Lines;
import flowproof.formats.source.Literals;
import flowproof.formats.source.Misread;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads routes as {@code prefix next-hop} lines, with or without BGP's marks and attributes, or as {@code ip route} prints them. */
public final class FibReader {
    /** A BGP table marks its best route of each prefix. The others lose to it as if they had a higher metric. */
    private static final long NOT_BEST = 1;

    private static final Pattern MARKS = Pattern.compile("^\\s*\\*[> ]?i?\\s*");
    private static final Pattern BLANKS = Pattern.compile("\\s+");
    private static final Pattern WORD = Pattern.compile("\\S+");

    private final Source source;
    private final Lines lines;
    private final Fib.Builder fib = new Fib.Builder();
    private final Faults faults = new Faults();
    private final IpRoutes ipRoutes = new IpRoutes(fib, faults);

    /** The hop ids of IPv4 gateways, by the address's low and high 16 bits. */
    private final IntMap[] gateways = new IntMap[1 << 16];

    private int at;

    /** Whether some line went on after its next hop, so that a last line that does not is cut off. */
    private boolean sawAttributes;

    private FibReader(Source source) {
        this.source = source;
        lines = new Lines(source);
    }

    public static Fib read(Source source) throws IOException {
        return new FibReader(source).read();
    }

    private Fib read() throws IOException {
        while (lines.next()) {
            if (!readCommonLine()) {
                readAnyLine();
            }
            if (fib.size() >= RouteTable.MOST_ROUTES) {
                throw new BadInput(source.name(), "has more than " + RouteTable.MOST_ROUTES + " routes");
            }
        }
        ipRoutes.finish(source.name());
        faults.check();
        return fib.build(source.name());
    }

    /** Reads {@code * a.b.c.d/n e.f.g.h ...} straight from the bytes. Any other line is left for the general way. */
    private boolean readCommonLine() {
        at = lines.start();
        if (!skip('*') || !skip(' ')) {
            return false;
        }
        long address = ipv4();
        int length = address >= 0 && skip('/') ? octet() : -1;
        long gateway = length >= 0 && length <= 32 && skip(' ') ? ipv4() : -1;
        if (gateway < 0 || !skip(' ') || (address << length & 0xffffffffL) != 0 || hasSlash()) {
            return false;
        }
        sawAttributes = true;
        int high = (int) (gateway >> 16);
        gateways[high] = gateways[high] == null ? new IntMap() : gateways[high];
        int hop = gateways[high].get((int) gateway & 0xffff);
        if (hop == IntMap.ABSENT) {
            hop = gateways[high].put(
                    (int) gateway & 0xffff, fib.hop("via " + Addresses.ipv4(BigInteger.valueOf(gateway)), NOT_BEST));
        }
        fib.addIpv4((int) address, length, hop, lines.number());
        return true;
    }

    private void readAnyLine() {
        String text = lines.text();
        String line = (text.indexOf('#') < 0 ? text : text.substring(0, text.indexOf('#'))).strip();
        try {
            if (!line.isEmpty()) {
                readWords(line);
            }
        } catch (Misread fault) {
            if (!Lines.isPrompt(text.strip())) {
                faults.add(lines.fault(columnOf(fault.column(), text), fault.reason()));
            }
        }
    }

    /** Where a word starts, both counted from 1. */
    private static int columnOf(int word, String text) {
        Matcher marks = MARKS.matcher(text);
        return WORD.matcher(text)
                .region(marks.lookingAt() ? marks.end() : 0, text.length())
                .results()
                .skip(Math.max(0, word - 1))
                .findFirst()
                .map(found -> found.start() + 1)
                .orElse(text.length());
    }

    /** The column of a fault is the number of its word. */
    private void readWords(String line) {
        boolean isBgp = line.startsWith("*");
        List<String> words = List.of(BLANKS.split(isBgp ? MARKS.matcher(line).replaceFirst("") : line, -1));
        boolean isPair = words.size() >= 2
                && (Prefix.isAddress(words.get(0)) || words.get(0).equals("default"))
                && Prefix.isAddress(words.get(1));
        if (!isBgp && !isPair) {
            ipRoutes.read(words, lines.number(), lines.isTerminated());
            return;
        }
        if (words.size() < 2 || (!isBgp && words.size() > 2 && !Literals.isDecimal(words.get(2)))) {
            throw new Misread(Math.min(words.size(), 3), "a route is a prefix and one next hop");
        }
        for (int i = 2; i < words.size(); i++) {
            if (words.get(i).contains("/")) {
                throw new Misread(i + 1, "a second route stands on this line");
            }
        }
        if (words.size() == 2 && sawAttributes && !lines.isTerminated()) {
            throw new Misread(2, "the last line is cut off");
        }
        sawAttributes |= words.size() > 2;
        ipRoutes.endRoute();
        String gateway;
        try {
            gateway = Prefix.address(words.get(1));
        } catch (Misread fault) {
            throw fault.at(2);
        }
        Prefix.of(isBgp ? Prefix.withClassLength(words.get(0)) : words.get(0), gateway.contains(":"))
                .addTo(fib, fib.hop("via " + gateway, line.startsWith("*>") ? 0 : NOT_BEST), lines.number());
    }

    /** The attributes are not read, but they must not hide another prefix. */
    private boolean hasSlash() {
        byte[] bytes = lines.bytes();
        for (int i = at, end = lines.end(); i < end; i++) {
            if (bytes[i] == '/') {
                return true;
            }
        }
        return false;
    }

    private boolean skip(char expected) {
        boolean found = at < lines.end() && lines.bytes()[at] == expected;
        at += found ? 1 : 0;
        return found;
    }

    private long ipv4() {
        long address = 0;
        for (int i = 0; i < 4; i++) {
            int octet = i == 0 || skip('.') ? octet() : -1;
            if (octet < 0) {
                return -1;
            }
            address = address << 8 | octet;
        }
        return address;
    }

    private int octet() {
        byte[] bytes = lines.bytes();
        int start = at;
        int value = 0;
        while (at < lines.end() && bytes[at] >= '0' && bytes[at] <= '9' && value < 256) {
            value = value * 10 + bytes[at++] - '0';
        }
        return at > start && value < 256 ? value : -1;
    }
}
