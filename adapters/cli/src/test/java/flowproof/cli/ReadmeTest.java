package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The README's commands print what it shows, where an ellipsis stands for any text, and the manual's links lead somewhere. */
class ReadmeTest {
    private static final Pattern SHOWN = Pattern.compile("(?ms)^\\$ \\./flowproof (.*?)\n(.*?)\n*(?=^\\$ |^```)");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/reachability.md", "docs/guides/change.md", "docs/guides/nightly.md"})
    void commandsPrintWhatIsShown(String page) throws IOException {
        List<MatchResult> commands = SHOWN.matcher(Files.readString(Run.ROOT.resolve(page)))
                .results()
                .toList();
        assertThat(commands).hasSizeGreaterThan(1);
        for (MatchResult command : commands) {
            Run run = Run.of(Stream.of(command.group(1).split(" "))
                    .map(word -> word.startsWith("examples/") ? Run.ROOT.resolve(word) : word)
                    .toArray());
            String expected = Stream.of(command.group(2).split("…", -1))
                    .map(Pattern::quote)
                    .collect(Collectors.joining(".*"));
            assertThat(run.out().replace(Run.ROOT + "/", "").stripTrailing()).matches("(?s)" + expected);
        }
    }

    @Test
    void linksLeadToAFileAndAHeading() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(Run.ROOT.resolve("README.md")));
        try (Stream<Path> docs = Files.walk(Run.ROOT.resolve("docs"))) {
            docs.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
        }
        for (Path page : pages) {
            for (MatchResult link :
                    LINK.matcher(Files.readString(page)).results().toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as("a link in %s", page).exists();
                if (link.group(2) != null) {
                    assertThat(anchors(target)).as("a link in %s", page).contains(link.group(2));
                }
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(line -> line.replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT))
                .toList();
    }
}
