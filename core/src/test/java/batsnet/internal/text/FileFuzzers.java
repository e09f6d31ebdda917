package batsnet.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.internal.emulation.CutSetBound;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.LossPattern;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import batsnet.internal.emulation.file.ScheduleReader;
import batsnet.internal.emulation.file.TraceReader;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Jazzer's targets for the files that people write. Whatever the bytes, a reader returns something
 * usable, or refuses with one short line that names the file.
 */
public final class FileFuzzers {
  private static final CutSetBound BOUND = new CutSetBound(Topology.TRIANGLE, MediumKind.LINES, 1);

  private static final String NAME = "fuzzed";

  private FileFuzzers() {}

  public static final class Schedules {
    public static void fuzzerTestOneInput(byte[] content) {
      read(() -> ScheduleReader.parse(NAME, content), FileFuzzers::emulate);
    }
  }

  public static final class TraceFolders {
    public static void fuzzerTestOneInput(byte[] content) {
      read(() -> TraceReader.parse(NAME, link -> content), FileFuzzers::emulate);
    }
  }

  public static final class Keys {
    public static void fuzzerTestOneInput(byte[] content) {
      read(
          () -> KeyFile.parse(NAME, content).format(),
          text -> assertEquals(text, KeyFile.parse(NAME, text.getBytes(UTF_8)).format()));
    }
  }

  public static final class Settings {
    private static final Set<String> NAMES = Set.of("key", "rate", "size", "timeout", "loss-sr");

    public static void fuzzerTestOneInput(byte[] content) {
      read(() -> SettingsFile.parse(NAME, content, NAMES), all -> all.forEach(Settings::convert));
    }

    private static void convert(SettingsFile.Entry entry) {
      String value = entry.value();
      try {
        switch (entry.name()) {
          case "rate" -> assertTrue(Units.bitsPerSecond(value) > 0);
          case "size" -> assertTrue(Units.bytes(value) >= 0);
          case "timeout" -> assertTrue(Units.duration(value).toNanos() >= 0);
          case "loss-sr" -> assertShare(Units.probability(value));
          default -> assertTrue(value.indexOf('\n') < 0);
        }
      } catch (BadInputException e) {
        assertOneShortLine(e.getMessage());
      }
    }
  }

  private static <T> void read(Supplier<T> reader, Consumer<T> user) {
    T result;
    try {
      result = reader.get();
    } catch (BadInputException e) {
      assertTrue(e.getMessage().startsWith(NAME), e.getMessage());
      assertOneShortLine(e.getMessage());
      return;
    }
    user.accept(result);
  }

  private static void emulate(LossPattern pattern) {
    var emulator = new LinkEmulator(LinkSettings.of(pattern), 1);
    for (long elapsedNs : new long[] {0, 1_000_000_000, Long.MAX_VALUE}) {
      assertShare(pattern.meanCapacity(elapsedNs, BOUND));
      for (Link link : Link.values()) {
        assertShare(emulator.loss(elapsedNs).get(link));
      }
      for (var way :
          List.of(emulator.between(0, 1), emulator.between(1, 2), emulator.between(0, 2))) {
        way.carry(elapsedNs, delayNs -> assertEquals(0, delayNs));
      }
    }
  }

  private static void assertShare(double share) {
    assertTrue(share >= 0 && share <= 1 + 1e-9, () -> share + " is no share");
  }

  private static void assertOneShortLine(String message) {
    assertTrue(message.length() < 250, message);
    assertTrue(message.chars().noneMatch(Character::isISOControl), message);
  }
}
