package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.SECOND;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.core.Link;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import batsnet.internal.emulation.Traces;
import batsnet.internal.emulation.file.TraceReader;
import batsnet.internal.map.Recorder;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From the losses of a live relay to a simulation of them. */
class ReplayTest {
  private final Map<Link, StringBuilder> fates =
      Map.of(
          Link.SR, new StringBuilder(), Link.RD, new StringBuilder(), Link.SD, new StringBuilder());

  private final Recorder.Tape tape =
      new Recorder.Tape() {
        @Override
        public void addFromPrevious(BitSet atRelay, BitSet atNextHop, int packets) {
          add(Link.SR, atRelay, packets);
          add(Link.SD, atNextHop, packets);
        }

        @Override
        public void addFromRelay(BitSet atNextHop, int packets) {
          add(Link.RD, atNextHop, packets);
        }
      };

  @Test
  void aRecordingHasEachPacketsFateWithBothSidesOfABroadcastInStep() {
    // Whatever the sink overhears, the relay loses.
    Map<Link, String> truth = Map.of(Link.SR, "0111111", Link.RD, "11010", Link.SD, "1000000");
    TestNetwork net = new TestNetwork(TestNetwork.losing(0, 0, 0), 1);
    net.blocked =
        (datagram, receiver) -> {
          Link link =
              datagram.type.sender() == Role.RELAY
                  ? Link.RD
                  : receiver == Role.RELAY ? Link.SR : Link.SD;
          long sequence = Integer.toUnsignedLong(ByteBuffer.wrap(datagram.bytes).getInt(10));
          return datagram.to == null
              && truth.get(link).charAt((int) (sequence % truth.get(link).length())) == '0';
        };
    record(net, 10_000);

    for (Link link : Link.values()) {
      assertThat(fates.get(link)).hasSizeGreaterThan(8000);
      assertThat(truth.get(link).repeat(10_000).contains(fates.get(link))).as("%s", link).isTrue();
    }
    assertThat(fates.get(Link.SR).indexOf("0")).isEqualTo(fates.get(Link.SD).indexOf("1"));
  }

  @ParameterizedTest
  @CsvSource({"0.2, 0.2, 0.8, 0", "0.1, 0.5, 1, 0", "0.3, 0.2, 0.7, 6"})
  void aReplayGivesTheLiveEfficiency(double sr, double rd, double sd, double burst) {
    TestNetwork net = new TestNetwork(TestNetwork.losing(sr, rd, sd).withBurst(burst), 1);
    double live = record(net, 20_000);

    Estimate replay = replay(traces(), Topology.TRIANGLE, MediumKind.LINES, 20_000, 1);
    assertThat(replay.efficiency()).isCloseTo(live, withinPercentage(3));
  }

  @ParameterizedTest
  @CsvSource({"1, LINES", "3, LINES", "1, SHARED"})
  void aReplayOfAGoodStretchClaimsNoMoreThanItsCapacity(int relays, MediumKind medium) {
    SplittableRandom random = new SplittableRandom(1);
    for (Link link : Link.values()) {
      for (int frame = 0; frame < 40_000; frame++) {
        double loss = frame < 30_000 && link != Link.SD ? 0.02 : 0.9;
        fates.get(link).append(random.nextDouble() < loss ? '0' : '1');
      }
    }
    for (long seed = 0; seed < 6; seed++) {
      Estimate replay = replay(traces(), new Topology(relays, 1), medium, 1000, seed);
      assertThat(replay.efficiency())
          .as("seed %d", seed)
          .isPositive()
          .isLessThanOrEqualTo(replay.capacity());
    }
  }

  /** Sends so many packets, and returns the efficiency. */
  private double record(TestNetwork net, int packets) {
    net.sink();
    net.relay().mapper().record(tape);
    net.finish(net.source(new GeneratedInput((long) packets * TestNetwork.PAYLOAD_BYTES, 1)));
    double slots =
        (double) net.network.nowNs() / Pacer.durationNs(TestNetwork.MTU, TestNetwork.RATE);
    net.run(SECOND);
    return packets / slots;
  }

  private void add(Link link, BitSet received, int packets) {
    IntStream.range(0, packets).forEach(i -> fates.get(link).append(received.get(i) ? '1' : '0'));
  }

  private Traces traces() {
    return TraceReader.parse("recording", link -> fates.get(link).toString().getBytes(US_ASCII));
  }

  private static Estimate replay(
      Traces traces, Topology topology, MediumKind medium, int packets, long seed) {
    boolean lines = medium == MediumKind.LINES;
    var scenario =
        new Scenario(
            LinkSettings.of(traces),
            topology,
            medium,
            lines ? TestNetwork.RATE : 12_000_000,
            seed,
            16,
            TestNetwork.MTU,
            lines ? RelaySettings.atRate(TestNetwork.RATE) : RelaySettings.auto());
    return new Simulator(scenario, packets, 1, FeedbackMode.REPORTS, TuningMode.LIVE)
        .run(1, () -> {});
  }
}
