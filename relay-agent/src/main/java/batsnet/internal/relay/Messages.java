package batsnet.internal.relay;

import batsnet.internal.hop.PreviousHop;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Probe;
import org.jspecify.annotations.Nullable;

/**
 * The probes and receipts of one flow, on their way through the relay. Each answers the other: a
 * probe is repeated until a newer receipt comes, and a probe shows that the last receipt may have
 * been lost, which is then sent again. So a message goes on from where it got to, hop by hop.
 */
final class Messages {
  /** The subject of the probes that any sink may answer. No challenge has this value. */
  private static final long ANY_SINK = 0;

  /** The subject of an offer, which a probe for any sink must not displace. */
  private static final long OFFER = -1;

  /**
   * How often a probe is sent at most. While data flows it goes once, since data draws receipts
   * too.
   */
  private static final int PROBE_TRIES = 8;

  /** Nothing answers a farewell, so it goes often enough to cross a very bad link. */
  private static final int FAREWELL_TRIES = 32;

  /** A source repeats a probe no sooner than this, so the same again within it is a copy. */
  private static final long COPY_NS = 15_000_000;

  /** The copies of a farewell may take this long. */
  private static final long FAREWELL_COPY_NS = 1_000_000_000;

  /**
   * A repeat waits this long plus two round trips. That exceeds {@link #COPY_NS}, so the next relay
   * does not drop the repeat as a copy.
   */
  private static final long RETRY_NS = COPY_NS * 4 / 3;

  /**
   * A receipt is sent up to this many times unasked, as often as it takes to make its loss on this
   * link unlikely.
   */
  private static final int MAX_RECEIPT_TRIES = 3;

  private static final double TOLERATED_LOSS = 0.1;

  private final MessageRepeater probes = new MessageRepeater(COPY_NS);
  private final MessageRepeater farewells = new MessageRepeater(FAREWELL_COPY_NS);
  private final MessageRepeater receipts = new MessageRepeater(COPY_NS);
  private final SinkProgress sinks;
  private final RelayServices relay;
  private final NodeContext context;

  Messages(SinkProgress sinks, RelayServices relay) {
    this.sinks = sinks;
    this.relay = relay;
    this.context = relay.context();
  }

  void takeProbe(Packet packet, boolean dataFlows) {
    Probe probe = Probe.read(packet);
    byte[] body = packet.copyBody();
    long nowNs = context.nowNs();
    if (probe.kind() == Probe.Kind.FAREWELL || probe.kind() == Probe.Kind.PAUSE) {
      farewells.add(probe.value(), body, FAREWELL_TRIES, 0, nowNs);
      return;
    }
    long retryNs = RETRY_NS + 2 * relay.transmitter().roundTripNs();
    long subject = probe.kind() == Probe.Kind.OFFER ? OFFER : probe.value();
    probes.add(subject, body, dataFlows ? 1 : PROBE_TRIES, retryNs, nowNs);
    long sink = sinks.askedBy(probe);
    byte[] receipt = sinks.recentReceipt(sink, nowNs);
    if (receipt != null) {
      receipts.add(sink, receipt, 1, RETRY_NS, nowNs);
    }
  }

  /** Takes a receipt that is news. {@code loss} is that of the way back from here. */
  void takeReceipt(long sink, byte[] body, double loss) {
    int tries = 1;
    while (tries < MAX_RECEIPT_TRIES && Math.pow(loss, tries) > TOLERATED_LOSS) {
      tries++;
    }
    receipts.add(sink, body, tries, 0, context.nowNs());
    probes.answered(sink);
    probes.answered(ANY_SINK);
    probes.answered(OFFER);
  }

  /** When the next message should go; never, if none waits. */
  long dueNs() {
    return Math.min(receipts.dueNs(), Math.min(probes.dueNs(), farewells.dueNs()));
  }

  /** Writes a receipt if one is due. {@code back} is where it goes. */
  boolean pollReceipt(Outbound out, long transfer, @Nullable PreviousHop back) {
    byte[] receipt = back == null ? null : receipts.poll(slotNs(), context.nowNs());
    if (back == null || receipt == null) {
      return false;
    }
    // A relay of release 0.1.0 takes receipts only from a sink.
    boolean asSink = back.hop() != Hop.SOURCE && !back.readsReports();
    out.packet()
        .wrap(asSink ? PacketType.SINK_RECEIPT : PacketType.RELAY_RECEIPT, transfer, receipt);
    out.replyTo(back.address());
    return true;
  }

  /** Writes a probe if one is due. */
  boolean pollProbe(Outbound out, long transfer) {
    byte[] probe = probes.poll(slotNs(), context.nowNs());
    probe = probe != null ? probe : farewells.poll(slotNs(), context.nowNs());
    if (probe != null) {
      out.packet().wrap(PacketType.RELAY_PROBE, transfer, probe);
    }
    return probe != null;
  }

  /** The time of a full packet at this flow's share of the relay's rate. */
  private long slotNs() {
    return relay.slotNs() * Math.max(1, relay.activeFlows().getAsInt());
  }
}
