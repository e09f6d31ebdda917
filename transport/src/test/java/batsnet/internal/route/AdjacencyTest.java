package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdjacencyTest {
  private static final InetSocketAddress V6 = new InetSocketAddress("::1", 1);
  private static final InetSocketAddress V4 = new InetSocketAddress("127.0.0.1", 1);

  private final Adjacency adjacency = new Adjacency(3, Role.RELAY, V6, new LinkGauge(0), 0);

  @Test
  void ipv4WinsForAsLongAsItIsHeard() {
    adjacency.hear(V6, SECOND);
    adjacency.hear(V4, SECOND);
    adjacency.hear(V6, 15 * SECOND);
    assertThat(adjacency.address()).isEqualTo(V4);
    adjacency.hear(V6, 25 * SECOND);
    assertThat(adjacency.address()).isEqualTo(V6);
  }

  @Test
  void aRepeatIsKnownForOne() {
    assertThat(IntStream.of(0, 7, 0, 7, 8).mapToObj(adjacency::isNew))
        .containsExactly(true, true, false, false, true);
  }

  @Test
  void repeatsWaitLongerAfterASlowAcknowledgement() {
    adjacency.timeAcknowledgement(40 * MS);
    assertThat(adjacency.patienceNs()).isEqualTo(120 * MS);
    IntStream.range(0, 10).forEach(any -> adjacency.timeAcknowledgement(MS));
    assertThat(adjacency.patienceNs()).isEqualTo(Adjacency.LEAST_PATIENCE_NS);
  }

  @Test
  void anEchoTellsWhichSoundingsWereHeard() {
    assertThat(IntStream.of(1, 2, 5, 50).map(adjacency::hearSounding))
        .containsExactly(0b1, 0b11, 0b11001, 0b1);
  }
}
