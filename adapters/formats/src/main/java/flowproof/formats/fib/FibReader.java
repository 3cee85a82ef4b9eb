package flowproof.formats.fib;

import flowproof.engine.fib.Fib;
import flowproof.engine.fib.Prefix;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Misread;
import flowproof.formats.fib.scan.LineWords;
import flowproof.formats.fib.scan.PrefixScanner;
import flowproof.formats.source.Lines;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads routing tables, as hosts and routers print them and as people paste them. */
public final class FibReader {
    /** A pager's prompt, and the backspaces with which it was wiped out. */
    private static final Pattern PAGER = Pattern.compile("^ ?-+ ?More ?-+ ?\\x08+ +\\x08+");

    private static final Pattern DESTINATION = Pattern.compile("(?:^|[, ])(?:nw_dst|ip_dst|ipv6_dst)=([^, ]+)");

    private final Source source;
    private final RoutingTables tables;
    private final OtherLines otherLines;

    private FibReader(Source source) {
        this.source = source;
        tables = new RoutingTables(source.name());
        otherLines = new OtherLines(tables);
    }

    /** Whether a source holds routes. It stays to be read. */
    public static boolean recognises(Source source) throws IOException {
        return DetectedLayout.of(source).isPresent();
    }

    public static Fib read(Source source, Consumer<String> warnings) throws IOException {
        source.expectText();
        DetectedLayout recognition = DetectedLayout.of(source).orElse(DetectedLayout.LINES);
        FibReader reader = new FibReader(source);
        List<RouteLayout> layouts = recognition.layouts().apply(reader.tables);
        if (layouts.isEmpty()) {
            new IpJson(source, reader.tables, reader.otherLines).read();
        } else {
            reader.readLines(layouts, recognition);
        }
        Fib fib = reader.tables.build(reader.otherLines.sawRoutes());
        reader.otherLines.warn(source.name(), warnings);
        return fib;
    }

    /** An address by itself, or the destination of a packet in flow syntax. */
    public static Prefix address(String text, String what) {
        Matcher destination = DESTINATION.matcher(text);
        try {
            return PrefixScanner.address(destination.find() ? destination.group(1) : text.strip());
        } catch (Misread fault) {
            throw new BadInput(what, fault.reason() + "; routes take one address, such as 192.0.2.1");
        }
    }

    private void readLines(List<RouteLayout> layouts, DetectedLayout recognition) throws IOException {
        LineWords words = new LineWords();
        boolean followsRoute = false;
        boolean hasMargin = recognition.margin().isPresent();
        for (Lines lines = new Lines(source); lines.next(); ) {
            words.place(lines.number(), lines.isTerminated());
            boolean isPlain = words.split(lines.bytes(), lines.start(), lines.end()) && !hasMargin;
            if (!isPlain) {
                words.split(cleaned(lines, recognition));
            }
            try {
                followsRoute = readLine(words, layouts, lines.number(), followsRoute);
            } catch (Misread fault) {
                String shown = isPlain ? lines.text() : cleaned(lines, recognition);
                int column = Math.min(Math.max(1, fault.column()), Math.max(1, shown.length()));
                tables.faults().add(new Diagnostic(source.name(), lines.number(), column, fault.reason(), shown));
                followsRoute = false;
            }
        }
        endRoute(layouts);
        layouts.forEach(RouteLayout::finish);
    }

    private static String cleaned(Lines lines, DetectedLayout recognition) {
        String text = PAGER.matcher(lines.text()).replaceFirst("");
        return recognition
                .margin()
                .map(margin -> margin.matcher(text).replaceFirst(""))
                .orElse(text);
    }

    /** Returns whether it is a route's. */
    private boolean readLine(LineWords words, List<RouteLayout> layouts, int number, boolean followsRoute) {
        for (int i = 0; i < layouts.size() && words.count() > 0; i++) {
            RouteLayout.Line line = layouts.get(i).read(words);
            if (line == RouteLayout.Line.ROUTE) {
                otherLines.route();
                return true;
            } else if (line == RouteLayout.Line.HEADING) {
                return false;
            }
        }
        String text = words.whole();
        if (OtherLines.isListing(text)) {
            endRoute(layouts);
        }
        if (!text.isEmpty()) {
            otherLines.skip(text, number, followsRoute);
        }
        return false;
    }

    private void endRoute(List<RouteLayout> layouts) {
        try {
            layouts.forEach(RouteLayout::endRoute);
        } catch (Misread fault) {
            tables.fault(0, fault.reason());
        }
    }
}
