package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Starts the headless Chromium that this machine has. Nothing is downloaded. */
final class Browser {
  /** Held, since a logger forgets its level once it is collected. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  private Browser() {}

  /** Skips the calling tests if there is none, unless {@code -Dbatsnet.requireBrowser=true}. */
  static ChromeDriver start() {
    Optional<Path> driver = find("batsnet.chromedriver", "chromedriver");
    if (driver.isEmpty()) {
      String reason = "no chromedriver on PATH or in -Dbatsnet.chromedriver=FILE";
      assertThat(Boolean.getBoolean("batsnet.requireBrowser")).withFailMessage(reason).isFalse();
      System.err.println("Skipping the tests of the page: " + reason);
      assumeTrue(false, reason);
    }
    // It warns that it lacks the DevTools classes, which these tests do not use.
    SELENIUM.setLevel(Level.SEVERE);
    var options = new ChromeOptions();
    find("batsnet.chromium", "chromium").ifPresent(path -> options.setBinary(path.toFile()));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1280,1100");
    if ("root".equals(System.getProperty("user.name"))) {
      options.addArguments("--no-sandbox"); // Chromium refuses to start as root without it.
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
    var service = new ChromeDriverService.Builder().usingDriverExecutable(driver.get().toFile());
    return new ChromeDriver(service.build(), options);
  }

  private static Optional<Path> find(String setting, String name) {
    Stream<Path> onPath =
        Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .map(folder -> Path.of(folder, name));
    String chosen = System.getProperty(setting);
    return (chosen == null ? onPath : Stream.of(Path.of(chosen)))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
