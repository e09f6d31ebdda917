package batsnet.internal.sink;

import batsnet.internal.link.SequenceWindow;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Report;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * Where a transfer's reports and receipts go, and when they are due. Both are paced by the batches
 * that arrive, so they take the same small share of the bytes at any rate.
 */
final class Feedback {
  /** The share of the source's bytes for reports. Receipts add about half as much again. */
  private static final double REPORT_SHARE = 0.011;

  private static final int REPORTS_PER_RECEIPT = 4;
  private static final int REPORTED_PACKETS = 512;

  private record RelayPath(InetSocketAddress address, long sender, SequenceWindow window) {}

  private @Nullable RelayPath relay;
  private @Nullable InetSocketAddress source;
  private int batchesSinceReport;
  private int reportsSinceReceipt;
  private boolean reportDue;
  private boolean relayReceiptDue;
  private boolean directReceiptDue;

  /** Replies go to where the newest packets came from, so peers may change address. */
  void learnAddress(Inbound in) {
    if (!in.isNewest()) {
      return;
    }
    if (in.packet().type().sender() == Role.SOURCE) {
      source = in.address();
    } else if (relay == null
        || relay.window() != in.window()
        || !relay.address().equals(in.address())) {
      relay = new RelayPath(in.address(), in.packet().sender(), in.window());
    }
  }

  /**
   * Notes that the transfer has moved on.
   *
   * @param urgent whether the source should hear of every step, as at the start and the end
   */
  void progress(int batches, int batchSize, int wireBytes, boolean urgent) {
    batchesSinceReport += batches;
    int reportBytes =
        Report.length(batchSize, reportedBatches(batchSize)) + Peers.IPV6_AND_UDP_BYTES;
    if (batchesSinceReport * REPORT_SHARE * batchSize * wireBytes >= reportBytes) {
      batchesSinceReport = 0;
      reportDue = true;
      // Without a relay, receipts have the reports' share too, and need it on so bad a link.
      urgent |= ++reportsSinceReceipt >= REPORTS_PER_RECEIPT || relay == null;
    }
    if (urgent) {
      requestReceipt();
    }
  }

  void requestReport() {
    reportDue = true;
  }

  /** A receipt goes both ways: through the relay, and straight to the source. */
  void requestReceipt() {
    reportsSinceReceipt = 0;
    relayReceiptDue = relay != null;
    directReceiptDue = source != null;
  }

  /** Writes a report if one is due. */
  boolean pollReport(Outbound out, long transfer, BatchHistory history) {
    if (!reportDue || relay == null) {
      return false;
    }
    reportDue = false;
    Report report = out.packet().report();
    history.describe(report, transfer, reportedBatches(history.batchSize));
    report.setRelay(relay.sender(), relay.window().newest(), relay.window().finalCounts());
    out.replyTo(relay.address());
    return true;
  }

  /** Addresses a receipt if one is due; the caller writes it. */
  boolean pollReceipt(Outbound out) {
    if (directReceiptDue) {
      directReceiptDue = false;
      out.replyTo(source);
      return true;
    }
    if (relayReceiptDue && relay != null) {
      relayReceiptDue = false;
      out.replyTo(relay.address());
      return true;
    }
    return false;
  }

  private static int reportedBatches(int batchSize) {
    return Math.max(16, Math.min(48, REPORTED_PACKETS / batchSize));
  }
}
