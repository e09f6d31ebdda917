package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.cli.web.Status;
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
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;

/** One operator's visit, in Chromium, to a {@code batsnet testbed --http} in its own process. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PageTest {
  private static final String TOKEN = "open+sesame=";
  private static final long PATIENCE_SECONDS = 60;

  private static final String SLIDER = "[name=relay1-sink]";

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
    eventually(() -> assertThat(find(SLIDER).isDisplayed()).isTrue());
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

    WebElement slider = find(SLIDER);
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
    eventually(() -> assertThat(find("#planned-loss").getText()).contains("pinned at 30%"));
    assertThat(find("#steer .error").getText()).isEmpty();
  }

  @Test
  @Order(4)
  void theFormSaysWhereItDiffersFromTheRelayAndLeavesOtherPinsAlone() throws Exception {
    find("[name=loss-rd]").sendKeys("5", Keys.BACK_SPACE);
    find("[name=t-avg]").sendKeys("9");
    eventually(
        () ->
            assertThat(find("#unapplied").getText())
                .isEqualTo("t-avg is not applied yet; the relay has auto."));

    Run.batsnet("set", "loss-rd=40%", "t-avg=7", "--http", url, "--http-token", TOKEN).result();
    eventually(
        () -> assertThat(find("#unapplied").getText()).contains("someone else has just set 7"));
    find("#steer button").click();

    eventually(() -> assertThat(status().pinnedTAvg()).isEqualTo(9));
    assertThat(status().pinnedLoss().rd()).isEqualTo(0.4);
  }

  @Test
  @Order(5)
  void aPolicyIsExplainedAndAPlanThatItIgnoresIsHidden() throws Exception {
    find("label:has([value=forward])").click();
    eventually(() -> assertThat(find("#plan").getText()).contains("uses no t-vector"));
    assertThat(find("#plan-chart").isDisplayed()).isFalse();
    assertThat(find("#policy-note").getText()).contains("repeated once");
    find("label:has([value=eager])").click();
  }

  @Test
  @Order(6)
  void withoutTheTokenTheControlsAreLocked() throws Exception {
    browser.executeScript("sessionStorage.clear()");
    eventually(() -> assertThat(find(SLIDER).isEnabled()).isFalse());
    find("#token").sendKeys("guess", Keys.ENTER);
    eventually(() -> assertThat(find("#unlock .error").getText()).contains("token is wrong"));
    find("#token").sendKeys(TOKEN, Keys.ENTER);
    eventually(() -> assertThat(find(SLIDER).isEnabled()).isTrue());
  }

  @Test
  @Order(7)
  void thePageFitsASmallPhone() throws Exception {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 320, "height", 600, "deviceScaleFactor", 2, "mobile", true));
    String width = "return document.documentElement.scrollWidth";
    eventually(() -> assertThat(browser.executeScript(width)).isEqualTo(320L));
    String cutOff =
        """
        return [...document.querySelectorAll("section *")].filter((each) => {
          const [own, card] = [each, each.closest("section")].map((box) => box.getBoundingClientRect());
          return own.width > 0 && !each.closest(".uplot") && (own.left < card.left || own.right > card.right);
        }).map((each) => each.outerHTML)
        """;
    eventually(() -> assertThat((List<?>) browser.executeScript(cutOff)).isEmpty());
  }

  @Test
  @Order(8)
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
    String shown =
        browser.findElement(By.xpath("//td[.='relay1 → sink']/following-sibling::td")).getText();
    assertThat(shown).endsWith("%");
    return Double.parseDouble(shown.replace("%", ""));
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
      } catch (AssertionError | NoSuchElementException | StaleElementReferenceException notYet) {
        Thread.sleep(50);
      }
    }
    assertion.run();
  }
}
