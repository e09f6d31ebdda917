package batsnet.internal.hop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.transport.Audience;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Place;
import batsnet.internal.wire.ReportSpacing;
import batsnet.internal.wire.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sink's reports, as they leave its endpoint. */
class PreviousHopsTest {
  private static final long MS = 1_000_000;
  private static final HopKey KEY = EndpointKey.insecure().hopKey();

  /** A node that only listens and reports. */
  private record Reporter(PreviousHops hops) implements Node, Holdings, Holdings.Batches {
    @Override
    public Role role() {
      return Role.SINK;
    }

    @Override
    public void receive(Inbound in) {
      hops.hear(in);
    }

    @Override
    public long advance() {
      return hops.wakeNs();
    }

    @Override
    public boolean poll(Outbound out) {
      return hops.poll(out, this);
    }

    @Override
    public long bitsPerSecond() {
      return Transmitter.NO_CAP;
    }

    @Override
    public Onward onward() {
      return Onward.AT_SINK;
    }

    @Override
    public Batches batches() {
      return this;
    }

    @Override
    public int batchSize() {
      return 16;
    }

    @Override
    public int newest() {
      return 0;
    }

    @Override
    public void list(BatchEntries entries, long sinceNs) {}
  }

  /** An earlier node, and the reports that it has been sent. */
  private final class Sender {
    final Numbering numbering = new Numbering(random);
    final InetSocketAddress address = new InetSocketAddress("10.0.0.1", 1 + senders.size());
    final List<HopReport> reports = new ArrayList<>();
    final int hop;

    Sender(int hop) {
      this.hop = hop;
      numbering.declare(Place.byHand(hop));
      senders.put(address, this);
    }

    void send(boolean arrives) {
      Packet packet = sink.inbox();
      packet.data().begin(hop == 0 ? PacketType.SOURCE_DATA : PacketType.RELAY_DATA, 1, 16, 32);
      packet.data().label(0, 0, 1, 1);
      packet.data().setIndex(0);
      send(packet, arrives);
    }

    void send(Packet packet, boolean arrives) {
      numbering.stamp(packet);
      new Authenticator(KEY).sign(packet);
      if (arrives) {
        sink.receive(address, InetAddress.getLoopbackAddress(), 1500);
      }
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final NodeContext context = new NodeContext(random, null, 0);
  private final PreviousHops hops = new PreviousHops(context, Role.SINK, 1);
  private final Endpoint<Reporter> sink = new Endpoint<>(context, KEY, new Reporter(hops));
  private final Map<InetSocketAddress, Sender> senders = new HashMap<>();
  private final Packet lastReport = new Packet();
  private long nowNs;

  @Test
  void reportsGoToTheNearestHopAboutOnceABatchAndCountBothLinks() {
    Sender source = new Sender(0);
    Sender relay = new Sender(1);
    for (int i = 0; i < 1600; i++) {
      relay.send(i % 5 != 1);
      source.send(i % 4 == 0);
      pass(MS);
    }

    assertThat(source.reports).isEmpty();
    assertThat(relay.reports).hasSizeBetween(90, 115);
    HopReport last = relay.reports.get(relay.reports.size() - 1);
    assertThat((double) last.arrivals().counts().lost() / last.arrivals().counts().sent())
        .isCloseTo(0.2, within(0.01));
    assertThat((double) last.overheard().lost() / last.overheard().sent())
        .isCloseTo(0.75, within(0.01));
  }

  @Test
  void aNewRouteThatBeginsWithASpacingRequestLeavesAWayBack() {
    Sender source = new Sender(0);
    source.send(true);
    source.numbering.declare(new Place(0, 1));
    context.legs().own().moveTo(new Place(Hop.SINK, 1), new Audience(List.of(), List.of()));
    new ReportSpacing(2).write(sink.inbox(), Role.SOURCE, 1);
    source.send(sink.inbox(), true);
    assertThat(hops.nearest()).isNotNull();
  }

  @Test
  void overALinkThatFadesAChangeIsListedFarLongerAndASourceHearsTwiceAsOften() {
    Sender source = new Sender(0);
    Sender relay = new Sender(1);

    assertThat(reportsOn(source, i -> i % 5 != 0)).isBetween(230, 270);
    assertThat(reportsOn(source, i -> i % 200 >= 40)).isGreaterThan(380);
    reportsOn(relay, i -> i % 5 != 0);
    assertThat(listsChangesOver(4)).isFalse();
    reportsOn(relay, i -> i % 200 >= 40);
    assertThat(listsChangesOver(60)).isTrue();
  }

  @Test
  void overALinkThatFadesASenderThatIsHeldBackGetsEnoughReportsToOutlastAFade() {
    Sender source = new Sender(0);
    reportsOn(source, i -> i % 5 != 0);
    assertThat(reportsAfterAPause(source)).isEqualTo(1);
    reportsOn(source, i -> i % 200 >= 40);
    assertThat(reportsAfterAPause(source)).isGreaterThan(10);
  }

  @Test
  void oneLongRunOnACleanLinkDrawsNoRepeats() {
    Sender source = new Sender(0);
    reportsOn(source, i -> i < 100 || i >= 130);

    assertThat(reportsAfterAPause(source)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"80, 72, true", "80, 73, false", "40, 0, false", "200, 96, false", "200, 95, true"})
  void aBacklogThatHeldTheSenderBackIsReportedOnceItHasFallenByAStepAndLeavesRoom(
      int reported, int backlog, boolean due) {
    PreviousHops hops = sink.node().hops();
    hops.noteBacklog(reported, 8);
    run(1, new Sender(0));
    hops.noteBacklog(backlog, 8);

    assertThat(hops.isReportDue()).isEqualTo(due);
  }

  @Test
  void theLastPacketsBeforeAPauseAreReportedOnce() {
    Sender relay = new Sender(1);
    run(1003, relay);
    relay.reports.clear();

    for (int i = 0; i < 500; i++) {
      pass(MS);
    }

    assertThat(relay.reports)
        .singleElement()
        .extracting(report -> report.arrivals().newest().sequence())
        .isEqualTo(relay.numbering.nextSequence() - 1);
  }

  @Test
  void theHopBeforeGetsReportsTooWhileMostOfTheDataComesFromIt() {
    Sender first = new Sender(1);
    Sender second = new Sender(2);
    run(100, second, first);
    assertThat(first.reports).isEmpty();
    run(100, second, first, first, first, first, first, first);
    assertThat(first.reports).isNotEmpty();

    run(100, second, first);
    first.reports.clear();
    run(100, second, first);
    assertThat(first.reports).isEmpty();
  }

  @Test
  void aHopThatHasFallenSilentGetsFewerReports() {
    Sender first = new Sender(1);
    Sender second = new Sender(2);
    run(100, second, first);
    second.reports.clear();
    run(400, first);
    int before = second.reports.size();
    run(200, first);
    second.reports.clear();
    run(400, first);
    assertThat(second.reports).hasSizeBetween(1, before / 4);
  }

  @Test
  void theSecondRelayAtAHopStandsByUntilTheFirstFallsSilent() {
    Sender first = new Sender(1);
    Sender twin = new Sender(1);
    run(300, first, twin);
    assertThat(first.reports).noneMatch(HopReport::standby);
    assertThat(twin.reports).isNotEmpty().allMatch(HopReport::standby);

    run(600, twin);
    assertThat(twin.reports).last().matches(report -> !report.standby());
  }

  @Test
  void onARouteOnlyTheParentGetsReportsWhileItIsHeard() {
    Sender twin = new Sender(1);
    Sender later = new Sender(2);
    Sender parent = new Sender(1);
    context.legs().own().setUpBy(parent.address, 0);
    run(300, parent, twin, later);
    assertThat(parent.reports).isNotEmpty().noneMatch(HopReport::standby);
    assertThat(twin.reports).isEmpty();
    assertThat(later.reports).isEmpty();

    run(1000, later);
    assertThat(later.reports).isNotEmpty();
  }

  /** How many reports 8,000 packets draw, of which some arrive. */
  private int reportsOn(Sender sender, IntPredicate arrives) {
    sender.reports.clear();
    for (int i = 0; i < 8000; i++) {
      sender.send(arrives.test(i));
      pass(MS);
    }
    return sender.reports.size();
  }

  private int reportsAfterAPause(Sender sender) {
    run(100);
    sender.reports.clear();
    sender.send(true);
    run(100);
    return sender.reports.size();
  }

  /** Whether the last report lists what has changed over so many before it. */
  private boolean listsChangesOver(int reports) {
    BatchEntries entries = lastReport.entries();
    return entries.rewind() && entries.listsChangesSince(entries.number() - reports);
  }

  private void run(int milliseconds, Sender... speaking) {
    for (int i = 0; i < milliseconds; i++) {
      for (Sender sender : speaking) {
        sender.send(true);
      }
      pass(MS);
    }
  }

  private void pass(long durationNs) {
    for (Outbound out = sink.poll(); out != null; out = sink.poll()) {
      senders.get(out.address()).reports.add(HopReport.read(out.packet()));
      lastReport.wrap(out.packet().type(), 1, out.packet().copyBody());
    }
    nowNs += durationNs;
    sink.setTime(nowNs);
  }
}
