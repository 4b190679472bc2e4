package io.jbinder.perf.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.jbinder.perf.internal.Samples;
import io.jbinder.perf.internal.run.Pair;
import io.jbinder.perf.internal.run.Run;
import io.jbinder.perf.internal.run.Selector;
import io.jbinder.perf.internal.run.Series;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.logging.Level;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** Opens the report in Chromium. Every name in it is one that would break a careless page. */
class ReportBrowserTest {
    private static final String AWKWARD = "</script><!--<img src=x> {a|b} $1 /*data*/";

    @TempDir
    static Path folder;

    private static ChromeDriver browser;

    @BeforeAll
    static void start() throws IOException {
        Optional<Path> chromium = onPath("chromium");
        Optional<Path> driver = onPath("chromedriver");
        assumeTrue(chromium.isPresent() && driver.isPresent(), "needs chromium and chromedriver on the PATH");
        Random random = new Random(4);
        List<Run> history =
                IntStream.range(0, 30).mapToObj(day -> run(day, random)).toList();
        Report.write(history.get(29), history, folder.resolve("report.html"));
        Files.writeString(folder.resolve("ratios.svg"), RatioChart.svg(history.get(29)));

        ChromeOptions options = new ChromeOptions()
                .setBinary(chromium.get().toFile())
                .addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync")
                .addArguments(
                        "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage")
                .addArguments("--user-data-dir=" + folder.resolve("profile"));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, Level.WARNING.getName()));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(driver.get().toFile())
                        .build(),
                options);
        browser.manage().timeouts().implicitlyWait(Duration.ofSeconds(60));
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.quit();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1280, 360})
    void drawsEverySectionWithinTheWindow(int width) {
        open("report.html", width);
        for (String section : List.of("percentiles", "sizes", "load", "pool", "history")) {
            browser.executeScript("document.getElementById(arguments[0]).scrollIntoView()", section);
            WebElement line = browser.findElement(By.cssSelector("#" + section + " .chart path[stroke='#2563c9']"));
            assertThat(line.getRect().width).as(section).isGreaterThan(100);
        }
        assertThat(browser.findElement(By.id("ratios")).getText()).contains(AWKWARD, "met: at most 1.00×");
        assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(width);
        assertThat(browser.executeScript("return performance.getEntriesByType('resource').length"))
                .isEqualTo(0L);
        assertThat(browser.manage().logs().get(LogType.BROWSER)).isEmpty();
    }

    @Test
    void marksTheChangePointAndSwitchesMetrics() {
        open("report.html", 1280);
        WebElement card = browser.findElement(By.cssSelector("#history .card"));
        assertThat(card.findElement(By.className("steps")).getText()).matches("worse \\+\\d\\d%: .*× at commit20, .*");
        card.findElements(By.tagName("option")).get(1).click();
        assertThat(card.findElement(By.className("steps")).getText()).contains(" ns at commit20");
        assertThat(card.findElements(By.cssSelector("path[stroke-dasharray][stroke='#b8560a']")))
                .hasSize(1);
        browser.findElement(By.tagName("input")).sendKeys("peer");
        assertThat(card.isDisplayed()).isFalse();
    }

    @Test
    void aNameKeepsItsColourAndNoChartHasOneTwice() {
        open("report.html", 1280);
        assertThat(browser.executeScript("return JSON.stringify(['abc', 'dc', 'ad'].map(it => coloursOf([...it])))"))
                .isEqualTo("[[0,1,2],[0,2],[0,1]]");
    }

    @Test
    void namesStayTextInTooltips() {
        open("report.html", 1280);
        new Actions(browser)
                .moveToElement(browser.findElement(By.cssSelector("#percentiles .chart svg")))
                .perform();
        assertThat(browser.findElement(By.className("tip")).getDomProperty("textContent"))
                .contains(AWKWARD);
        assertThat(browser.executeScript("return document.images.length")).isEqualTo(0L);
    }

    @Test
    void theStaticChartFollowsTheColourScheme() {
        open("ratios.svg", 1280);
        assertThat(browser.findElement(By.className("work")).getText()).startsWith(AWKWARD);
        assertThat(browser.findElement(By.className("card")).getCssValue("fill"))
                .isEqualTo("rgb(255, 255, 255)");
        prefer("dark");
        assertThat(browser.findElement(By.className("card")).getCssValue("fill"))
                .isEqualTo("rgb(21, 26, 34)");
    }

    private static void open(String file, int width) {
        prefer("light");
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        browser.get(folder.resolve(file).toUri().toString());
    }

    private static void prefer(String scheme) {
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    }

    private static Run run(int day, Random random) {
        Samples samples = new Samples();
        for (String method : List.of("ours", "peer")) {
            for (int size : List.of(64, 4096)) {
                double level = (300 + size / 10.0) * (method.equals("peer") ? 2 : day < 20 ? 1 : 1.3);
                samples.time("a.Echo." + method, Samples.noisy(random, 5, level, 0.02))
                        .param("size", String.valueOf(size))
                        .param("text", AWKWARD)
                        .secondary("p50", "ns/op", Samples.noisy(random, 5, level, 0.02))
                        .secondary("p99", "ns/op", Samples.noisy(random, 5, 3 * level, 0.02));
            }
        }
        Run run = samples.run(
                new Pair(Selector.parse("ours"), Selector.parse("peer"), "p50", AWKWARD, AWKWARD, 1, true, false));
        Series series = new Series(
                List.of(new Series.LoadCurve(
                        AWKWARD + " under load",
                        List.of(
                                new Series.LoadPoint(1e3, 1e3, Map.of("p50", 400.0)),
                                new Series.LoadPoint(1e6, 5e5, Map.of("p50", 9e6))))),
                List.of(new Series.PoolCurve(
                        AWKWARD, List.of(new Series.PoolPoint(0, 1, 10), new Series.PoolPoint(2, 8, 90)))));
        return new Run(Samples.info(day, Samples.LAPTOP), run.results(), run.pairs(), series);
    }

    private static Optional<Path> onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> Path.of(directory, program))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
