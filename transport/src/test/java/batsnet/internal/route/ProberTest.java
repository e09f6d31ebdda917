package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Radio;
import batsnet.internal.transport.RadioHost;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.RoutingMessage.Echo;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Sounding;
import batsnet.internal.wire.RoutingMessage.TrainEnd;
import batsnet.internal.wire.RoutingPacket;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProberTest {
  private static final InetSocketAddress ADDRESS = new InetSocketAddress(1);
  private static final long STEP_NS = MS / 10;
  private static final long BROADCAST_NS = 2 * MS;

  private final Courier courier = new Courier(1);
  private final Adjacencies adjacencies = new Adjacencies();
  private final Prober prober =
      new Prober(
          Role.SOURCE,
          courier,
          adjacencies,
          new RadioHost(List.of(new Radio(ADDRESS, 1472)), false),
          new SplittableRandom(1));
  private final Outbound out = new Outbound();

  /** The time of each neighbour's trains, and how many it has had. */
  private final Map<Integer, Long> trainsNs = new HashMap<>();

  private final Map<Integer, Integer> trains = new HashMap<>();
  private final Set<Integer> deaf = new HashSet<>();
  private long nowNs = 100 * SECOND;
  private long busyNs;

  @Test
  void linksGetEqualTimesSoAFastOneGetsMoreTrains() {
    meet(2, 4 * MS);
    meet(3, 11 * MS);
    run(SECOND, Probing.RECENT);
    assertThat(trains).isEqualTo(Map.of(2, 28, 3, 10));
    assertThat(prober.isMeasuring(nowNs)).isFalse();
  }

  @Test
  void aTrainThatGetsStuckIsNotALinksLast() {
    Adjacency neighbour = meet(2, 200 * MS);
    run(150 * MS, Probing.RECENT);
    trainsNs.put(2, 4 * MS);
    run(SECOND, Probing.RECENT);
    assertThat(neighbour.gauge.unicastNs()).isBetween(4 * MS, 5 * MS);
  }

  @Test
  void aLinkThatLosesBroadcastsGetsNoMoreUnicastTrains() {
    meet(2, 4 * MS);
    meet(3, 4 * MS);
    deaf.add(3);
    run(SECOND, Probing.RECENT);
    assertThat(trains).containsOnlyKeys(2);
  }

  @Test
  void aLinkThatHasDiedSinceTheLastSearchGetsNoTrain() {
    meet(2, 4 * MS);
    run(SECOND, Probing.RECENT);
    deaf.add(2);
    trains.clear();
    run(2 * SECOND, Probing.FRESH);
    assertThat(trains).isEmpty();
  }

  @Test
  void aSourceThatWantsNoTrainsOnlySoundsANewLink() {
    meet(2, 4 * MS);
    run(SECOND, Probing.NONE);
    assertThat(trains).isEmpty();
    assertThat(busyNs).isBetween(4 * BROADCAST_NS, 8 * BROADCAST_NS);
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, 40, false",
    "RECENT, 5, false",
    "RECENT, 40, true",
    "FRESH, 0, false",
    "FRESH, 5, true"
  })
  void linksAreMeasuredAgainOnlyIfTheirFiguresAreTooOld(
      Probing probing, int ageSeconds, boolean again) {
    Adjacency neighbour = meet(2, 4 * MS);
    run(SECOND, Probing.RECENT);
    nowNs += ageSeconds * SECOND;
    neighbour.hear(ADDRESS, nowNs);
    prober.ask(probing, nowNs);
    assertThat(prober.isMeasuring(nowNs)).isEqualTo(again);
  }

  @Test
  void linksAreFollowedInASmallShareOfTheTimeAndNotForLong() {
    meet(2, 4 * MS);
    run(SECOND, Probing.RECENT);
    busyNs = 0;
    run(10 * SECOND, Probing.FOLLOW);
    assertThat(busyNs / 10e9).isBetween(Prober.FOLLOWING_SHARE / 2, Prober.FOLLOWING_SHARE * 1.1);
    run(Prober.FOLLOWING_NS + SECOND, Probing.NONE);
    assertThat(prober.advance(nowNs)).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aFirstEchoThatIsLateDoesNotSlowAMapsSoundings() {
    Adjacency neighbour = meet(2, 4 * MS);
    neighbour.gauge.timeBroadcast(4 * SECOND);
    deaf.add(2);
    prober.askForMap(MapMessage.Measuring.LOSS, nowNs);
    for (long endNs = nowNs + 2 * SECOND; nowNs < endNs; nowNs += STEP_NS) {
      prober.advance(nowNs);
    }
    assertThat(prober.soundings()).isGreaterThan(8);
  }

  private Adjacency meet(int node, long trainNs) {
    var neighbour = new Adjacency(node, Role.RELAY, ADDRESS, prober.newGauge(), nowNs);
    adjacencies.add(neighbour, nowNs);
    prober.welcome(neighbour);
    trainsNs.put(node, trainNs);
    return neighbour;
  }

  private void run(long durationNs, Probing probing) {
    for (long endNs = nowNs + durationNs; nowNs < endNs; nowNs += STEP_NS) {
      prober.ask(probing, nowNs);
      prober.advance(nowNs);
      while (courier.poll(out, Role.SOURCE, nowNs)) {
        carry(RoutingPacket.read(out.packet()));
      }
    }
  }

  private void carry(RoutingPacket packet) {
    if (packet.message() instanceof TrainEnd) {
      Adjacency neighbour = adjacencies.find(packet.to());
      occupy(trainsNs.get(packet.to()));
      trains.merge(packet.to(), 1, Integer::sum);
      courier.acknowledge(neighbour, packet.serial(), nowNs);
      prober.endTrain(neighbour, nowNs);
      prober.advance(nowNs);
    } else if (packet.message() instanceof Sounding sounding) {
      occupy(BROADCAST_NS);
      for (Adjacency each : adjacencies.all(nowNs)) {
        int heard = each.hearSounding(packet.serial());
        if (sounding.last() && !deaf.contains(each.node)) {
          prober.takeEcho(each, packet.serial(), new Echo(heard), nowNs);
        }
      }
    }
  }

  private void occupy(long durationNs) {
    nowNs += durationNs;
    busyNs += durationNs;
  }
}
