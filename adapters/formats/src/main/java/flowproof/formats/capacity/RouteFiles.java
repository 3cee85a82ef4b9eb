package flowproof.formats.capacity;

import flowproof.engine.program.Lookup;
import flowproof.engine.program.RouteValues;
import flowproof.engine.program.frontend.MapFile;
import flowproof.engine.program.frontend.RouteProgram;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Literals;
import flowproof.formats.fib.FibReader;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads {@code .route} programs, and the CSV files of their maps. */
public final class RouteFiles {
    private static final Pattern FUNCTION = Pattern.compile("(?m)^def\\s");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+|0[xX]\\p{XDigit}+");
    private static final Pattern ADDRESS =
            Pattern.compile("\\d+(\\.\\d+){3}(/\\d+)?|\\p{XDigit}*(:\\p{XDigit}*){2,}(/\\d+)?");

    private static final Pattern ROW = Pattern.compile("(?m)^ *+\"?[\\w.:/-]++\"? *+[,;\t]");
    private static final Pattern ROUTE_HEADER =
            Pattern.compile("(?i)(#.*\\R)?(?=.*(prefix|dest|network)).*(next.?hop|gateway|via)");

    /** So many characters tell which delimiter a file has. */
    private static final int HEAD = 1 << 16;

    private RouteFiles() {}

    /** The path of a map's file counts from the program's. */
    public static RouteProgram parse(String file, String text) {
        return read(file, text, warning -> {});
    }

    /** The same, with someone to hear the warnings. */
    public static RouteProgram read(String file, String text, Consumer<String> warnings) {
        return parse(file, text, name -> Source.read(mapFile(file, name), Source::text), warnings);
    }

    private static RouteProgram parse(
            String file, String text, UnaryOperator<String> mapText, Consumer<String> warnings) {
        Map<MapFile, Lookup> maps = new ConcurrentHashMap<>();
        RouteProgram program = new RouteProgram(
                file,
                text,
                wanted -> maps.computeIfAbsent(
                        wanted,
                        unused -> map(mapFile(file, wanted.name()), mapText.apply(wanted.name()), wanted, warnings)));
        program.warnings().forEach(warning -> warnings.accept(warning.toString()));
        return program;
    }

    /** The function gives the text of each map that the program names. */
    public static RouteProgram parse(String file, String text, UnaryOperator<String> mapText) {
        return parse(file, text, mapText, warning -> {});
    }

    public static String mapFile(String program, String name) {
        return Path.of(program).resolveSibling(name).toString();
    }

    /** Whether a file holds a program, and not a pipeline or flows. */
    public static boolean isProgram(String file, String text) {
        return FUNCTION.matcher(text).find() || file.endsWith(".route");
    }

    private static Lookup map(String file, String text, MapFile wanted, Consumer<String> warnings) {
        boolean isRoutes = wanted.value().isPresent()
                || wanted.table().isPresent()
                || (!ROW.matcher(text).find() && Source.readText(file, text, FibReader::recognises));
        try {
            return isRoutes ? RouteMaps.read(file, text, wanted, RouteFiles::cell, warnings) : rows(file, text);
        } catch (BadInput bad) {
            // An export of routes has empty cells, and several rows for a prefix.
            if (isRoutes || !ROUTE_HEADER.matcher(text).lookingAt()) {
                throw bad;
            }
            return RouteMaps.read(file, text, wanted, RouteFiles::cell, warnings);
        }
    }

    /** Key columns, then the value. Rows of words above the first row with a number or address are titles and headers. */
    private static Lookup rows(String file, String text) {
        char delimiter = Stream.of(',', ';', '\t')
                .max(Comparator.comparingLong(candidate ->
                        text.chars().limit(HEAD).filter(c -> c == candidate).count()))
                .orElseThrow();
        Map<Integer, List<String>> rows = new LinkedHashMap<>();
        try (CSVParser parser = CSVParser.parse(
                text,
                CSVFormat.DEFAULT
                        .builder()
                        .setDelimiter(delimiter)
                        .setCommentMarker('#')
                        .setIgnoreSurroundingSpaces(true)
                        .get())) {
            for (CSVRecord row : parser) {
                List<String> cells = new ArrayList<>(row.stream()
                        .map(cell -> Normalizer.normalize(cell, Normalizer.Form.NFC)
                                .replace('\u00a0', ' ')
                                .strip())
                        .toList());
                while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                    cells.remove(cells.size() - 1);
                }
                if (!cells.isEmpty()) {
                    rows.put((int) parser.getCurrentLineNumber(), cells);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInput(
                    file,
                    "is not valid CSV: "
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage());
        }
        Predicate<List<String>> hasData = cells -> cells.size() > 1
                && cells.stream().anyMatch(cell -> NUMBER.matcher(cell).matches() || isAddress(cell));
        boolean isTyped = rows.values().stream().anyMatch(hasData);
        if (!isTyped && rows.size() == 1) {
            throw new BadInput(file, "has one row of words, which is a header, and no data");
        }
        return entries(
                file,
                rows.entrySet().stream()
                        .dropWhile(row -> isTyped
                                && !hasData.test(row.getValue())
                                && !Character.isDigit((row.getValue().get(0) + " ").charAt(0)))
                        .toList());
    }

    private static Lookup entries(String file, List<Map.Entry<Integer, List<String>>> rows) {
        if (rows.isEmpty()) {
            throw new BadInput(file, "has no rows");
        }
        Faults faults = new Faults();
        Map<List<Object>, Object> entries = new LinkedHashMap<>();
        Map<List<Object>, Integer> lines = new HashMap<>();
        List<String> first = rows.get(0).getValue();
        for (Map.Entry<Integer, List<String>> row : rows) {
            try {
                if (row.getValue().size() != Math.max(2, first.size())) {
                    throw new IllegalArgumentException("the row has "
                            + row.getValue().size() + " columns, where " + Math.max(2, first.size()) + " are needed");
                }
                List<Object> cells =
                        row.getValue().stream().map(RouteFiles::cell).toList();
                List<Object> key = cells.subList(0, cells.size() - 1);
                if (IntStream.range(0, key.size())
                        .anyMatch(i -> key.get(i) instanceof String && !(cell(first.get(i)) instanceof String))) {
                    throw new IllegalArgumentException("a key is a word in a column of numbers and addresses");
                }
                if (lines.putIfAbsent(key, row.getKey()) != null) {
                    throw new IllegalArgumentException("this key is at line " + lines.get(key) + " already");
                }
                entries.put(key, cells.get(cells.size() - 1));
            } catch (IllegalArgumentException fault) {
                faults.add(file, row.getKey(), String.valueOf(fault.getMessage()));
            }
        }
        faults.check();
        return Lookup.ofRows(entries);
    }

    private static Object cell(String text) {

        if (NUMBER.matcher(text).matches()) {
            return text.length() > 2 && Character.isLetter(text.charAt(1))
                    ? new BigInteger(text.substring(2), 16)
                    : new BigInteger(text);
        }
        if (isAddress(text)) {
            return RouteValues.address(text);
        } else if (text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException("a cell holds a line break or another control character");
        }
        return text;
    }

    private static boolean isAddress(String text) {
        return ADDRESS.matcher(text).matches() || Literals.isMacWithoutColons(text);
    }
}
