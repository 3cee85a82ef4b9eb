package flowproof.release;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * A command that a release ran in one example's folder, with its exit status and the key paths of its JSON. It is
 * written as {@code FOLDER STATUS ARGUMENT...}, with each key path on an indented line below.
 */
record RecordedRun(String folder, int status, List<String> words, SortedSet<String> keys) {
    private static final ObjectMapper JSON = new ObjectMapper();

    static List<RecordedRun> parse(List<String> lines) {
        List<RecordedRun> runs = new ArrayList<>();
        for (String line : lines) {
            if (line.startsWith(" ")) {
                runs.get(runs.size() - 1).keys().add(line.strip());
            } else {
                List<String> words = List.of(line.split(" "));
                runs.add(new RecordedRun(
                        words.get(0), Integer.parseInt(words.get(1)), words.subList(2, words.size()), new TreeSet<>()));
            }
        }
        return runs;
    }

    /** Each path with the type of its value, such as {@code $.differences[].exact boolean}; none if the text is not JSON. */
    static SortedSet<String> keysOf(String output) {
        SortedSet<String> keys = new TreeSet<>();
        try {
            JsonNode root = JSON.readTree(output);
            if (root.isContainerNode()) {
                collect("$", root, keys);
            }
            return keys;
        } catch (JsonProcessingException e) {
            return keys;
        }
    }

    private static void collect(String path, JsonNode node, SortedSet<String> keys) {
        keys.add(path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
        if (node.isArray()) {
            node.forEach(element -> collect(path + "[]", element, keys));
        } else {
            node.properties().forEach(entry -> collect(path + "." + entry.getKey(), entry.getValue(), keys));
        }
    }

    /** The words, with those that name files made into paths. */
    Object[] arguments(Path examples) {
        Path here = examples.resolve(folder);
        return words.stream()
                .map(word -> Files.exists(here.resolve(word)) ? here.resolve(word) : word)
                .toArray();
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>(List.of(toString()));
        keys.forEach(key -> lines.add("  " + key));
        return lines;
    }

    @Override
    public String toString() {
        return folder + " " + status + " " + String.join(" ", words);
    }
}
