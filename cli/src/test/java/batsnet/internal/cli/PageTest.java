package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.relay.web.Status;
import batsnet.internal.text.Json;
import batsnet.relay.Policy;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** One operator's visit, in Chromium, to a {@code batsnet testbed --http} in its own process. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PageTest {
  private static final String TOKEN = "open+sesame=";
  private static final long PATIENCE_SECONDS = 60;

  private ChromeDriver browser;
  private Process testbed;
  private String url;

  @BeforeAll
  void open() throws Exception {
    browser = Browser.start();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    var command = new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"));
    command.command().add(Main.class.getName());
    command.command().addAll(List.of("testbed", "--http", "0", "--rate", "4mbit", "--seed", "1"));
    command.environment().put("BATSNET_HTTP_TOKEN", TOKEN);
    testbed = command.start();
    url = announcedUrl().get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    browser.get(url + "#token=" + TOKEN);
    eventually(() -> assertThat(find("#state").getText()).isEqualTo("1 transfer"));
    eventually(() -> assertThat(find("[name=rd]").isDisplayed()).isTrue());
  }

  @AfterAll
  void close() {
    if (testbed != null) {
      testbed.destroyForcibly();
    }
    if (browser != null) {
      browser.quit();
    }
  }

  @Test
  @Order(1)
  void theRelayFollowsASliderThatIsDragged() throws Exception {
    eventually(() -> assertThat(shownLoss()).isCloseTo(20, within(5.0)));
    long replans = status().replans();

    WebElement slider = find("[name=rd]");
    int width = slider.getSize().getWidth();
    new Actions(browser)
        .moveToElement(slider, (int) (-0.29 * width), 0)
        .clickAndHold()
        .moveByOffset((int) (0.2 * width), 0)
        .moveByOffset((int) (0.2 * width), 0)
        .release()
        .perform();

    double dragged = Double.parseDouble(slider.getDomProperty("value"));
    assertThat(dragged).isBetween(55.0, 70.0);
    eventually(() -> assertThat(status().emulatedLoss().rd()).isEqualTo(dragged / 100));
    eventually(() -> assertThat(shownLoss()).isCloseTo(dragged, within(5.0)));
    eventually(() -> assertThat(status().replans()).isGreaterThan(replans));
  }

  @Test
  @Order(2)
  void thePageDrawsItsChartsFromItsOwnServerWithoutAComplaint() throws Exception {
    String hasColour =
        """
        return [...document.querySelectorAll("canvas")].map((canvas) => {
          // Reading the page's own canvas more than once would draw a warning from the browser.
          const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
          copy.drawImage(canvas, 0, 0);
          const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
          return data.some((red, i) => i % 4 == 0 && Math.abs(red - data[i + 2]) > 90);
        })
        """;
    eventually(
        () -> assertThat(browser.executeScript(hasColour)).isEqualTo(List.of(true, true, true)));
    new Actions(browser).moveToElement(find("#plan-chart .u-over")).perform();
    eventually(() -> assertThat(find("#plan-chart .readout").getText()).startsWith("rank 8"));
    Object fetched =
        browser.executeScript("return performance.getEntriesByType('resource').map(r => r.name)");
    assertThat((List<?>) fetched).isNotEmpty().allMatch(name -> name.toString().startsWith(url));
    assertThat(browser.manage().logs().get("browser").getAll()).isEmpty();
  }

  @Test
  @Order(3)
  void theFormSteersAndShowsARefusalAsText() throws Exception {
    find("label:has([value=paper])").click();
    eventually(() -> assertThat(status().policy()).isEqualTo(Policy.PAPER));

    find("[name=loss-sr]").sendKeys("30%");
    find("[name=t-avg]").sendKeys("<b>9</b>", Keys.ENTER);
    eventually(() -> assertThat(find("#steer .error").getText()).contains("'<b>9</b>' is not"));
    assertThat(status().pinnedLoss().sr()).isNaN();

    find("[name=t-avg]").clear();
    find("#steer button").click();
    eventually(() -> assertThat(find("#note-sr").getText()).isEqualTo("pinned at 30%"));
  }

  @Test
  @Order(4)
  void withoutTheTokenTheControlsAreLocked() throws Exception {
    browser.executeScript("sessionStorage.clear()");
    eventually(() -> assertThat(find("[name=rd]").isEnabled()).isFalse());
    find("#token").sendKeys("guess", Keys.ENTER);
    eventually(() -> assertThat(find("#unlock .error").getText()).contains("token is wrong"));
    find("#token").sendKeys(TOKEN, Keys.ENTER);
    eventually(() -> assertThat(find("[name=rd]").isEnabled()).isTrue());
  }

  @Test
  @Order(5)
  void thePageFitsASmallPhone() throws Exception {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 320, "height", 600, "deviceScaleFactor", 2, "mobile", true));
    String width = "return document.documentElement.scrollWidth";
    eventually(() -> assertThat(browser.executeScript(width)).isEqualTo(320L));
  }

  @Test
  @Order(6)
  void theTestbedEndsCleanlyWhenStoppedAndThePageSaysSo() throws Exception {
    assertThat(testbed.isAlive()).isTrue();
    testbed.toHandle().destroy();
    assertThat(testbed.waitFor()).isZero();
    eventually(() -> assertThat(find("#state").getText()).isEqualTo("No answer"));
  }

  /** The rest of the log is read too, lest a full pipe stall the testbed. */
  private CompletableFuture<String> announcedUrl() {
    var announced = new CompletableFuture<String>();
    Runnable reading =
        () -> {
          try (BufferedReader log = testbed.errorReader(UTF_8)) {
            log.lines()
                .filter(line -> line.contains("watch at "))
                .findFirst()
                .ifPresent(line -> announced.complete(line.substring(line.indexOf("http://"))));
            log.transferTo(Writer.nullWriter());
            announced.completeExceptionally(new IOException("the testbed served no page"));
          } catch (IOException e) {
            announced.completeExceptionally(e);
          }
        };
    new Thread(reading).start();
    return announced;
  }

  private WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private double shownLoss() {
    return Double.parseDouble(find("#measured-rd").getText().replace("%", ""));
  }

  private Status status() {
    String json = Run.batsnet("status", "--json", "--http", url).result();
    return Json.read(json, Status.class).orElseThrow();
  }

  private static void eventually(Runnable assertion) throws InterruptedException {
    long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (System.nanoTime() - deadlineNs < 0) {
      try {
        assertion.run();
        return;
      } catch (AssertionError notYet) {
        Thread.sleep(50);
      }
    }
    assertion.run();
  }
}
