package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Query;
import batsnet.internal.wire.RoutingPacket;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CourierTest {
  private final Courier courier = new Courier(1);
  private final Adjacency neighbour =
      new Adjacency(3, Role.RELAY, new InetSocketAddress(1), new LinkGauge(0), 0);
  private long nowNs;

  @Test
  void aMessageIsRepeatedUntilItsTriesAreSpent() {
    courier.sendUntilAcknowledged(neighbour, 0, query(1, 3));
    assertThat(run(10 * SECOND)).hasSize(Courier.TRIES);
  }

  @Test
  void aMessageReplacesOneOnTheSameSubject() {
    List.of(query(1, 5), query(2, 7), query(3, 5))
        .forEach(each -> courier.sendUntilAcknowledged(neighbour, 0, each));
    assertThat(run(MS))
        .extracting(RoutingPacket::message)
        .containsExactly(query(2, 7), query(3, 5));
  }

  @Test
  void allMessagesToANeighbourBackOffTogetherUntilOneIsAcknowledged() {
    IntStream.range(5, 25)
        .forEach(node -> courier.sendUntilAcknowledged(neighbour, 0, query(node, node)));
    List<RoutingPacket> sent = run(SECOND / 2);
    assertThat(sent).hasSizeBetween(40, 60);
    courier.acknowledge(neighbour, sent.get(sent.size() - 1).serial(), nowNs);
    assertThat(neighbour.patienceNs()).isLessThan(SECOND / 2);
  }

  private static Query query(int number, int asked) {
    return new Query(number, List.of(1, 2, asked), Probing.NONE);
  }

  private List<RoutingPacket> run(long durationNs) {
    List<RoutingPacket> sent = new ArrayList<>();
    Outbound out = new Outbound();
    for (long endNs = nowNs + durationNs; nowNs < endNs; nowNs += MS) {
      while (courier.poll(out, Role.SOURCE, nowNs)) {
        sent.add(RoutingPacket.read(out.packet()));
      }
    }
    return sent;
  }
}
