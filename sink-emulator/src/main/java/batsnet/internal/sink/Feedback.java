package batsnet.internal.sink;

import batsnet.internal.hop.Holdings;
import batsnet.internal.hop.PreviousHop;
import batsnet.internal.hop.PreviousHops;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Version1Report;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a transfer's reports and receipts go, and when they are due. Both are paced by the packets
 * that arrive, so they take the same small share of the bytes at any rate.
 */
final class Feedback {
  /**
   * Feedback is paced in <em>periods</em>. A period ends when one report in the format of release
   * 0.1.0 would be this share of the data received during it, which is after about one batch.
   */
  private static final double REPORT_SHARE = 0.011;

  private static final int PERIODS_PER_RECEIPT = 4;
  private static final int REPORTED_PACKETS = 512;

  /**
   * Probes within this time count as copies of one. An idle source leaves longer between two
   * probes.
   */
  private static final long PROBE_COPIES_NS = 15_000_000;

  private record SinkHoldings(Onward onward, Holdings.@Nullable Batches batches)
      implements Holdings {}

  private final long transfer;
  private final PreviousHops previousHops;
  private @Nullable InetSocketAddress firstPeer;
  private long answeredNs = -PROBE_COPIES_NS;
  private int batchesInPeriod;
  private int periodsSinceReceipt;
  private boolean version1ReportDue;
  private int relayReceiptsDue;
  private int directReceiptsDue;
  private boolean sourceByMonitor;

  Feedback(long transfer, NodeContext context) {
    this.transfer = transfer;
    this.previousHops = new PreviousHops(context, Role.SINK, transfer);
  }

  /** Takes any packet of the transfer, and tells whether it is from the nearest earlier hop. */
  boolean hear(Inbound in) {
    firstPeer = firstPeer == null ? in.address() : firstPeer;
    sourceByMonitor = in.packet().hop() == Hop.SOURCE ? in.isFromMonitor() : sourceByMonitor;
    return previousHops.hear(in);
  }

  /** The source if it has been heard, or else the node that was heard first. */
  InetSocketAddress peer() {
    PreviousHop source = previousHops.source();
    return Objects.requireNonNull(source != null ? source.address() : firstPeer);
  }

  /**
   * Notes that the transfer has moved on.
   *
   * @param urgent whether the source should hear of every step, as at the start and the end
   */
  void progress(int batches, int batchSize, int wireBytes, boolean urgent) {
    batchesInPeriod += batches;
    int reportBytes =
        Version1Report.length(batchSize, reportedBatches(batchSize)) + Peers.IPV6_AND_UDP_BYTES;
    if (batchesInPeriod * REPORT_SHARE * batchSize * wireBytes >= reportBytes) {
      batchesInPeriod = 0;
      version1ReportDue = true;
      periodsSinceReceipt++;
    }
    PreviousHop nearest = previousHops.nearest();
    int spacing = nearest == null ? 1 : nearest.spacing();
    if (periodsSinceReceipt >= (urgent ? spacing - 1 : spacing * periodsPerReceipt())) {
      // A link that is only overheard is weak, and a radio would retry each receipt on it at
      // length.
      requestReceipts(1, !sourceByMonitor || previousHops.source() == nearest);
    }
  }

  void requestReport() {
    version1ReportDue = true;
    previousHops.requestReport();
  }

  /** Relays send each probe on several times, and one answer does for all its copies. */
  void answerProbe(long nowNs) {
    if (nowNs - answeredNs >= PROBE_COPIES_NS) {
      answeredNs = nowNs;
      answer();
    }
  }

  /**
   * Sends as many receipts as it takes for about one to arrive. Over a bad link, a question and a
   * single answer would seldom both get through.
   */
  void answer() {
    PreviousHop nearest = previousHops.nearest();
    requestReceipts(nearest == null ? 1 : (int) (1 / (1 - nearest.loss())), true);
  }

  /** A receipt goes both ways: through the relay, and straight to the source. */
  void requestReceipt() {
    requestReceipts(1, true);
  }

  /** When a report next falls due. */
  long wakeNs() {
    return previousHops.wakeNs();
  }

  /** Writes a report if one is due. */
  boolean pollReport(Outbound out, @Nullable BatchHistory history) {
    if (previousHops.isReportDue()) {
      return previousHops.poll(out, new SinkHoldings(Onward.AT_SINK, history));
    }
    PreviousHop relay = relay();
    if (!version1ReportDue || history == null || relay == null || relay.readsReports()) {
      return false;
    }
    version1ReportDue = false;
    Version1Report report = out.packet().version1Report();
    history.describe(report, transfer, reportedBatches(history.batchSize));
    report.setRelay(relay.sender(), relay.window().newest(), relay.window().finalCounts());
    out.replyTo(relay.address());
    return true;
  }

  /** Addresses a receipt if one is due; the caller writes it. */
  boolean pollReceipt(Outbound out) {
    PreviousHop to = null;
    if (directReceiptsDue > 0) {
      directReceiptsDue--;
      to = previousHops.source();
    } else if (relayReceiptsDue > 0) {
      relayReceiptsDue--;
      to = relay();
    }
    if (to != null) {
      out.replyTo(to.address());
    }
    return to != null;
  }

  /**
   * Asks for {@code copies} receipts by way of the nearest earlier hop, and one by the other path.
   */
  private void requestReceipts(int copies, boolean alsoDirect) {
    periodsSinceReceipt = 0;
    relayReceiptsDue = Math.max(relayReceiptsDue, copiesFor(relay(), copies));
    if (alsoDirect) {
      directReceiptsDue = Math.max(directReceiptsDue, copiesFor(previousHops.source(), copies));
    }
  }

  private int copiesFor(@Nullable PreviousHop hop, int copies) {
    return hop == null ? 0 : hop == previousHops.nearest() ? copies : 1;
  }

  private @Nullable PreviousHop relay() {
    PreviousHop latest = previousHops.latest();
    return latest == null || latest.hop() == Hop.SOURCE ? null : latest;
  }

  /**
   * The periods between two receipts. They are fewer on a lossy link, so that as many receipts
   * arrive.
   */
  private int periodsPerReceipt() {
    PreviousHop nearest = previousHops.nearest();
    return nearest == null
        ? PERIODS_PER_RECEIPT
        : (int) Math.max(1, PERIODS_PER_RECEIPT * nearest.replyShare());
  }

  private static int reportedBatches(int batchSize) {
    return Math.max(16, Math.min(48, REPORTED_PACKETS / batchSize));
  }
}
