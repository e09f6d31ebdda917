package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Radio;
import batsnet.internal.transport.RadioHost;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.RoutingMessage;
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
  private Prober prober = proberOf(Role.SOURCE);
  private final Outbound out = new Outbound();

  /** The time that four packets take to each neighbour, and how many trains it has had. */
  private final Map<Integer, Long> trainsNs = new HashMap<>();

  private final Map<Integer, Integer> trains = new HashMap<>();
  private final Set<Integer> deaf = new HashSet<>();

  /** The neighbours whose echoes take as long again as a broadcast. */
  private final Set<Integer> late = new HashSet<>();

  private long nowNs = 100 * SECOND;
  private long busyNs;

  /** The packets of the train that is being sent, and of the longest so far to each neighbour. */
  private int packets;

  private final Map<Integer, Integer> longest = new HashMap<>();

  @Test
  void linksGetEqualTimesSoAFastOneGetsMoreTrains() {
    meet(2, 4 * MS);
    meet(3, 11 * MS);
    run(SECOND, Probing.RECENT);
    assertThat(trains).isEqualTo(Map.of(2, 18, 3, 7));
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
  void aFastLinkGetsLongerTrainsButItsFigureIsThatOfFourPackets() {
    Adjacency fast = meet(2, 2 * MS);
    meet(3, 11 * MS);
    run(SECOND, Probing.RECENT);
    assertThat(longest).isEqualTo(Map.of(2, 8, 3, 4));
    assertThat(fast.gauge.unicastNs()).isEqualTo(2 * MS);
  }

  @Test
  void aTrainThatGetsStuckHasItsLinkSoundedAnew() {
    Adjacency neighbour = meet(2, 200 * MS);
    while (trains.isEmpty()) {
      run(STEP_NS, Probing.RECENT);
    }
    assertThat(neighbour.gauge.needsSoundings()).isTrue();
  }

  @Test
  void besideAFlowALinkGetsNoTrainFromTheMomentThatItsEchoesStop() {
    meet(2, 4 * MS);
    meet(3, 4 * MS);
    run(5 * SECOND, Probing.FOLLOW);
    trains.clear();
    deaf.add(3);
    run(2 * SECOND, Probing.FOLLOW);
    assertThat(trains).containsOnlyKeys(2);
  }

  @Test
  void besideAFlowALinkWhoseEchoComesLastStillGetsTrains() {
    meet(2, 4 * MS);
    meet(3, 4 * MS);
    run(SECOND, Probing.RECENT);
    trains.clear();
    late.add(3);
    run(2 * SECOND, Probing.FOLLOW);
    assertThat(trains).containsOnlyKeys(2, 3);
  }

  @Test
  void besideAFlowALinkThatSeemsSlowGetsAsManyTrainsAsAnother() {
    meet(2, 4 * MS);
    meet(3, 30 * MS);
    run(SECOND, Probing.RECENT);
    trains.clear();
    run(10 * SECOND, Probing.FOLLOW);
    assertThat(trains.get(3)).isGreaterThan(10).isCloseTo(trains.get(2), within(1));
  }

  @Test
  void aRelayFollowsANewLinkForAWhile() {
    prober = proberOf(Role.RELAY);
    Adjacency neighbour = meet(2, 6 * MS);
    idle(SECOND);
    trainsNs.put(2, 2 * MS);
    idle(Prober.SETTLING_NS);
    assertThat(neighbour.gauge.unicastNs()).isEqualTo(2 * MS);
    assertThat(prober.advance(nowNs)).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void butNotOnceASourceHasAskedForAnything() {
    prober = proberOf(Role.RELAY);
    meet(2, 4 * MS);
    prober.ask(Probing.NONE, nowNs);
    meet(3, 4 * MS);
    idle(2 * SECOND);
    assertThat(prober.advance(nowNs)).isEqualTo(Long.MAX_VALUE);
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
    "RECENT, 15, true",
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
    assertThat(busyNs / 10e9).isBetween(Following.SHARE / 2, Following.SHARE * 1.1);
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

  private Prober proberOf(Role role) {
    var host = new RadioHost(List.of(new Radio(ADDRESS, 1472)), false);
    return new Prober(role, courier, adjacencies, host, new SplittableRandom(1));
  }

  private Adjacency meet(int node, long trainNs) {
    var neighbour = new Adjacency(node, Role.RELAY, ADDRESS, prober.newGauge(), nowNs);
    adjacencies.add(neighbour, nowNs);
    prober.welcome(neighbour, nowNs);
    trainsNs.put(node, trainNs);
    return neighbour;
  }

  private void run(long durationNs, Probing probing) {
    for (long endNs = nowNs + durationNs; nowNs < endNs; ) {
      prober.ask(probing, nowNs);
      idle(STEP_NS);
    }
  }

  private void idle(long durationNs) {
    for (long endNs = nowNs + durationNs; nowNs < endNs; nowNs += STEP_NS) {
      prober.advance(nowNs);
      while (courier.poll(out, Role.SOURCE, nowNs)) {
        carry(RoutingPacket.read(out.packet()));
      }
    }
  }

  private void carry(RoutingPacket packet) {
    if (packet.message() instanceof RoutingMessage.Padding) {
      packets++;
    } else if (packet.message() instanceof TrainEnd) {
      Adjacency neighbour = adjacencies.find(packet.to());
      occupy(trainsNs.get(packet.to()) * packets / LinkProbes.TRAIN_PACKETS);
      longest.merge(packet.to(), packets, Math::max);
      packets = 0;
      neighbour.hear(ADDRESS, nowNs);
      trains.merge(packet.to(), 1, Integer::sum);
      courier.acknowledge(neighbour, packet.serial(), nowNs);
      prober.endTrain(neighbour, nowNs);
      prober.advance(nowNs);
    } else if (packet.message() instanceof Sounding sounding) {
      occupy(BROADCAST_NS);
      for (Adjacency each : adjacencies.all(nowNs)) {
        int heard = each.hearSounding(packet.serial());
        if (sounding.last() && !deaf.contains(each.node)) {
          if (late.contains(each.node)) {
            nowNs += BROADCAST_NS;
            prober.advance(nowNs);
          }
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
