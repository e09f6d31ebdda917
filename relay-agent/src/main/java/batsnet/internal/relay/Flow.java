package batsnet.internal.relay;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.MajorityVote;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.TransferState;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One transfer on its way through the relay: its traffic, and what its ends tell each other. */
final class Flow {
  /** As many as a source says farewell. */
  private static final int MAX_MESSAGES = 32;

  /** A flow with no data for this long takes no share of the line. */
  private static final long ACTIVE_NS = 2_000_000_000;

  private static final long FORGOTTEN_NS = 30_000_000_000L;

  // Reports are stale after this much data without one, since slow links report seldom.
  private static final long STALE_NS = 1_000_000_000;
  private static final int STALE_PACKETS = 512;

  /** A probe or a receipt, which the relay passes on unchanged. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Message(PacketType type, byte[] body) {}

  final long transfer;
  final long startNs;
  final MajorityVote shape = new MajorityVote();

  /** Null until data has come. */
  @Nullable BatchScheduler scheduler;

  /** When this flow's last packet would have ended if all flows had equal shares, in bytes. */
  long finishTag;

  private final Queue<Message> messages = new ArrayDeque<>();
  private InetSocketAddress source;
  private TransferState verdict = TransferState.UNPROVEN;
  private long heardNs;
  private long dataNs;
  private long reportNs;
  private long packetsSinceReport;

  Flow(Inbound first, long nowNs) {
    transfer = first.packet().transfer();
    source = first.address();
    startNs = nowNs;
    heardNs = nowNs;
    reportNs = nowNs;
  }

  void hearSource(Inbound in, long nowNs) {
    heardNs = nowNs;
    source = in.isNewest() ? in.address() : source;
    if (in.packet().type().isData()) {
      dataNs = nowNs;
      packetsSinceReport++;
    }
  }

  void hearReport(long nowNs) {
    reportNs = nowNs;
    packetsSinceReport = 0;
  }

  void hearVerdict(TransferState verdict) {
    this.verdict = verdict;
  }

  /** Queues a probe or a receipt to go on as {@code type}, if there is room. */
  boolean passOn(Inbound in, PacketType type) {
    return messages.size() < MAX_MESSAGES
        && messages.add(new Message(type, in.packet().copyBody()));
  }

  /** Chooses the next packet, and returns its claim. */
  long choose() {
    if (!messages.isEmpty()) {
      return SendRule.BUDGETED;
    }
    return scheduler == null ? SendRule.NO_CLAIM : scheduler.choose();
  }

  /** Writes the packet that {@link #choose} has just found. */
  void send(Outbound out) {
    Message message = messages.poll();
    if (message != null) {
      out.packet().wrap(message.type(), transfer, message.body());
      out.replyTo(message.type() == PacketType.RELAY_RECEIPT ? source : null);
    } else if (scheduler != null) {
      scheduler.send(out.packet(), transfer);
    }
  }

  boolean isActive(long nowNs) {
    return scheduler != null && !verdict.isFinal() && nowNs - dataNs < ACTIVE_NS;
  }

  /** Whether a sink has taken the transfer on, which it does for no recording. */
  boolean isLive(long nowNs) {
    return verdict == TransferState.RECEIVING && nowNs - heardNs < ACTIVE_NS;
  }

  boolean isForgotten(long nowNs) {
    return nowNs - heardNs > FORGOTTEN_NS;
  }

  boolean hasStaleReports() {
    return dataNs - reportNs > STALE_NS && packetsSinceReport > STALE_PACKETS;
  }
}
