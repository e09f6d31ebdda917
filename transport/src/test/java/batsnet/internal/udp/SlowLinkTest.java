package batsnet.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.udp.SlowLink.Wait;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlowLinkTest {
  private final List<String> warnings = new ArrayList<>();
  private final SlowLink link = new SlowLink(warnings::add);
  private long nowNs;

  @Test
  void namesTheRateThatTheLinkTakes() {
    alternate(8, Wait.PACER, 2, Wait.SOCKET);

    assertThat(warnings)
        .containsExactly(
            "the link is slower than --rate: it takes about 8mbit of 10mbit; lower --rate to match");
  }

  @Test
  void aNodeWithLittleToSendDoesNotBlameTheLink() {
    alternate(2, Wait.SOCKET, 8, Wait.NODE);

    assertThat(warnings).isEmpty();
  }

  @Test
  void norDoesOneThatIsShortOfProcessorTime() {
    alternate(2, Wait.PACER, 8, Wait.PACER);

    assertThat(warnings).isEmpty();
  }

  @Test
  void tellsASilentNeighbourFromASlowLink() {
    alternate(30, Wait.PACER, 2970, Wait.SOCKET);

    assertThat(warnings).singleElement().asString().startsWith("packets are stuck");
  }

  /** For 9 s, a node at 10 Mbit/s sends for some milliseconds and then does not for some. */
  private void alternate(int sendingMs, Wait meanwhile, int pauseMs, Wait cause) {
    for (int ms = 0; ms < 9000; ms++) {
      boolean sending = ms % (sendingMs + pauseMs) < sendingMs;
      nowNs += 1_000_000;
      link.observe(sending ? 1250 : 0, sending ? meanwhile : cause, nowNs, 10_000_000);
    }
  }
}
