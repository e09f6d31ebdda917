package batsnet.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitsTest {
  private static final Map<String, Function<String, Object>> READERS =
      Map.of(
          "number", Units::number,
          "probability", Units::probability,
          "rate", Units::bitsPerSecond,
          "size", Units::bytes,
          "time", Units::duration,
          "seconds", Units::seconds);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          number      | ' 1,5 '    | 1.5
          number      | 0,125      | 0.125
          number      | 2E+1       | 20.0
          probability | .2         | 0.2
          probability | 20%        | 0.2
          probability | 12,5 %     | 0.125
          probability | 100%       | 1.0
          probability | -0         | 0.0
          rate        | 500kbit    | 500000
          rate        | 1,5 Mbit/s | 1500000
          rate        | 20Mbps     | 20000000
          rate        | 1GBIT      | 1000000000
          size        | 1280       | 1280
          size        | 8 mb       | 8000000
          size        | 24MiB      | 25165824
          time        | 0          | PT0S
          time        | 20ms       | PT0.02S
          time        | 1.5 MIN    | PT1M30S
          seconds     | 2,5        | PT2.5S
          seconds     | 2m         | PT2M
          """)
  void readsEverySpellingThatHasOneMeaning(String reader, String typed, String value) {
    assertThat(READERS.get(reader).apply(typed)).hasToString(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          number      | 1,000  | is ambiguous; write 1000 or 1.000
          number      | NaN    | is not a number
          number      | 8x     | must be a plain number
          probability | 20     | is not a probability; use 0 to 1, or 0% to 100%
          probability | 101%   | is not a probability
          probability | −0.2   | is negative
          probability | 3dB    | has an unknown unit
          rate        | 20     | needs a unit
          rate        | 20MB/s | looks like bytes
          rate        | 20MBps | looks like bytes
          rate        | 0mbit  | is too slow
          size        | 1e30GB | is too large
          time        | 20     | needs a unit
          seconds     | 1:30   | is not a number of seconds
          seconds     | 1e30   | is too large
          """)
  void refusesTheRestWithTheValueAndTheCause(String reader, String typed, String cause) {
    assertThat(Refusal.of(() -> READERS.get(reader).apply(typed)))
        .startsWith("'" + typed + "' " + cause);
  }

  @Property(seed = "1", tries = 300)
  void readsTheRatesAndTimesThatItWrites(@ForAll @LongRange(min = 1) long amount) {
    Duration time = Duration.ofNanos(amount);

    assertThat(Units.bitsPerSecond(Units.rate(amount))).isEqualTo(amount);
    assertThat(Units.duration(Units.time(time))).isEqualTo(time);
  }

  @Test
  void writesTheLargestUnitThatFits() {
    assertThat(Units.size(0)).isEqualTo("0 B");
    assertThat(Units.size(999_999)).isEqualTo("1 MB");
    assertThat(Units.size(24 << 20)).isEqualTo("25.2 MB");
    assertThat(Units.rate(1_500_000)).isEqualTo("1.5mbit");
    assertThat(Units.speed(0)).isEqualTo("0 bit/s");
    assertThat(Units.speed(0.0004)).isEqualTo("0.0004 bit/s");
    assertThat(Units.speed(9_600)).isEqualTo("9.6 kbit/s");
    assertThat(Units.speed(999_600)).isEqualTo("1 Mbit/s");
    assertThat(Units.speed(0.0 / 0)).isEqualTo("unknown");
    assertThat(Units.time(Duration.ofMinutes(90))).isEqualTo("90m");
    assertThat(Units.time(Duration.ofHours(2))).isEqualTo("2h");
    assertThat(Units.percent(0.1966)).isEqualTo("19.7%");
  }
}
