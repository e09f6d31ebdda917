package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HopCheckTest {
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"1, 0", "1, 0 2", "3, 1 2 4 5"})
  void aRelayInItsPlaceDrawsNoWarning(int hop, String heard) {
    listen(hop, heard, true);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0 1, and so is another, the relay at hop 1 from 10.0.0.1:7700",
    "3, 0 1, does not hear the relay at hop 2, 'the source from 10.0.0.0:7700, the relay at hop 1'",
    "1, 2, does not hear the source, the relay at hop 2 from"
  })
  void aWrongHopDrawsOneThatSaysWhatWasHeard(int hop, String heard, String fault, String nodes) {
    listen(hop, heard, true);
    assertThat(warnings).singleElement().asString().contains(fault, nodes);
  }

  @Test
  void aRelayThatIsTooOldForAChainIsNamed() {
    listen(2, "1", false);
    assertThat(warnings).singleElement().asString().contains("10.0.0.1:7700 runs release 0.1.0");
  }

  private void listen(int hop, String heard, boolean declared) {
    HopCheck check = new HopCheck(hop, warnings::add);
    for (long nowNs = 0; nowNs < 8_000_000_000L; nowNs += 10_000_000) {
      for (String from : heard.split(" ", -1)) {
        check.hear(
            Integer.parseInt(from), declared, new InetSocketAddress("10.0.0." + from, 7700), nowNs);
      }
    }
  }
}
