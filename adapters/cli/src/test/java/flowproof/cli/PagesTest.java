package flowproof.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The HTML reports in a real browser. */
class PagesTest {
    private static final String HOSTILE = "<script>alert(1)<noscript><img src=x onerror=alert(2)>";

    @Test
    void thePagesWorkAndRunNoNames(@TempDir Path folder) throws IOException {
        Optional<Path> chromium = Stream.of(System.getenv("PATH").split(":"))
                .map(directory -> Path.of(directory, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(chromium.isPresent(), "Chromium is not installed (Debian: chromium)");
        Path fleet = Files.createDirectory(folder.resolve("fleet"));
        for (int number = 0; number < 150; number++) {
            Run.file(fleet, "leaf-" + number, "ip actions=output:1\n");
        }
        Run.file(fleet, "<script>", "ovs-ofctl: failed\n");
        Path stray = Run.file(fleet, HOSTILE, "ip actions=output:2 # </noscript></code><img src=x onerror=alert(3)>\n");
        Path html = folder.resolve("page.html");
        List<String> faults = new ArrayList<>();
        try (Playwright playwright = Playwright.create(
                        new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
                Browser browser = playwright
                        .chromium()
                        .launch(new BrowserType.LaunchOptions().setExecutablePath(chromium.get()))) {
            Page page = browser.newPage();
            page.onDialog(dialog -> {
                faults.add("a name was run");
                dialog.dismiss();
            });
            page.onPageError(faults::add);
            Consumer<Object[]> open = arguments -> {
                assertThat(Run.of(Stream.concat(Stream.of(arguments), Stream.of("--html", html))
                                        .toArray())
                                .err())
                        .isEmpty();
                page.navigate(html.toUri().toString());
            };

            open.accept(new Object[] {"audit", fleet});
            assertThat(page.locator("#switches details:visible").count()).isEqualTo(100);
            page.click("button.unreadable");
            assertThat(page.locator("#attention details:visible summary b").allInnerTexts())
                    .containsExactly("<script>");
            page.click("button.unreadable");
            page.fill("input", "alert");
            page.click("#attention details:visible summary");
            page.waitForSelector("#attention .sides");
            page.click("text=How its group differs");
            page.waitForSelector("#group-2 .sides");
            assertThat(page.locator("#group-2 .sides b").allInnerTexts()).containsExactly("port 1", "port 2");
            assertThat(page.locator("img").count()).isZero();
            assertThat(page.locator("#attention details:visible .track").count())
                    .isEqualTo(1);

            open.accept(new Object[] {"equiv", fleet.resolve("leaf-0"), stray});
            assertThat(page.innerText("h1")).endsWith(HOSTILE);
            open.accept(new Object[] {"fit", Run.ROOT.resolve("examples/capacity/onPkt.route"), "example-dp"});
            assertThat(page.evaluate("document.querySelector('img').naturalWidth > 0"))
                    .isEqualTo(true);
            open.accept(new Object[] {"map", Run.ROOT.resolve("examples/placement/router.yaml"), "--target", "rmt"});
            assertThat(page.evaluate("document.querySelector('img').naturalWidth > 0"))
                    .isEqualTo(true);
        }
        assertThat(faults).isEmpty();
    }
}
