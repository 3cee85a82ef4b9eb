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
class BrowserTest {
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

            open.accept(new Object[] {"reach", Run.file(folder, "br-int", thousandMachines())});
            assertThat(page.locator(".matrix button").allInnerTexts())
                    .containsExactly(".", "tcp,tp_dst=8080", ".", ".", ".", "tcp,tp_dst=5432", ".", ".", ".");
            page.click(".matrix button.open");
            assertThat(page.innerText("#detail"))
                    .contains("nw_dst=10.0.0.2", "for example in_port=1,tcp", "actions=output:2");
            page.click(".matrix button[value=cell-0-2]");
            assertThat(page.innerText("#detail")).contains("priority=0 actions=drop");
            page.fill("#from", "vm998");
            page.fill("#to", "<img>");
            assertThat(page.innerText("#pair")).isEqualTo("vm998 → <img>: tcp,tp_dst=5432");
            assertThat(page.locator("img").count()).isZero();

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

    /** In three roles, each of which may reach one service of the next. */
    private static String thousandMachines() {
        StringBuilder ports = new StringBuilder("OFPST_PORT_DESC reply (xid=0x2):\n");
        StringBuilder flows = new StringBuilder("OFPST_FLOW reply (xid=0x2):\ntable=1,priority=0 actions=drop\n");
        for (int port = 1; port <= 1002; port++) {
            int role = (port - 1) % 3;
            ports.append(" %d(%s): addr:02:00:00:00:00:01\n".formatted(port, port == 3 ? "<img>" : "vm" + port));
            flows.append("in_port=%d actions=load:%d->NXM_NX_REG0[],goto_table:1\n".formatted(port, role));
            if (role > 0) {
                flows.append("table=1,tcp,reg0=%d,nw_dst=10.0.%d.%d,tp_dst=%d actions=output:%d\n"
                        .formatted(role - 1, port / 256, port % 256, role == 1 ? 8080 : 5432, port));
            }
        }
        return ports.toString() + flows;
    }
}
