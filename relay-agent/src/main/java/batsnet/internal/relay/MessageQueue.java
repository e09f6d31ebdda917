package batsnet.internal.relay;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.PacketType;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The probes and receipts of one flow, which the relay passes on unchanged. Few would cross a chain
 * of lossy links at one try, so there each relay sends a few copies, and takes only the first of
 * those that it gets.
 */
final class MessageQueue {
  /** Nothing answers a closing probe, so there are enough for one to cross a very bad link. */
  static final int CLOSING_COPIES = 32;

  private static final int MAX_COPIES = 3;
  private static final int MAX_BURST_COPIES = 16;

  /** The share of messages that may be lost on one link of a chain. */
  private static final double TOLERATED_LOSS = 0.1;

  private static final int MAX_MESSAGES = 32;

  /** A source repeats a probe no sooner than this, so the same again within it is a copy. */
  private static final long COPY_NS = 15_000_000;

  /** On a slow link, copies are spread over the time of this many full packets more. */
  private static final int COPY_SLOTS = 4;

  private static final long CLOSING_COPY_NS = 1_000_000_000;

  private static final class Message {
    final PacketType type;
    final byte[] body;
    final @Nullable InetSocketAddress to;
    final long copiesUntilNs;
    int copiesLeft;

    Message(PacketType type, byte[] body, @Nullable InetSocketAddress to, long copiesUntilNs) {
      this.type = type;
      this.body = body;
      this.to = to;
      this.copiesUntilNs = copiesUntilNs;
    }
  }

  private final Queue<Message> waiting = new ArrayDeque<>();
  private final Queue<Message> recent = new ArrayDeque<>();

  // Apart, or the probes that ask for a receipt would leave it no copies.
  private final CopyBudget probeCopies = new CopyBudget();
  private final CopyBudget receiptCopies = new CopyBudget();

  /** How many copies to send over a link of a chain, whose bursts have this mean length. */
  static int copiesFor(double loss, double burst) {
    int copies = 1;
    while (copies < MAX_COPIES && Math.pow(loss, copies) > TOLERATED_LOSS) {
      copies++;
    }
    return copies + (int) Math.min(MAX_BURST_COPIES, 2 * burst);
  }

  /**
   * Queues a message, or returns why not.
   *
   * @param to null for one that goes on toward the sink
   * @param slotNs the time that a full packet takes
   */
  @Nullable DropReason add(
      PacketType type,
      byte[] body,
      @Nullable InetSocketAddress to,
      int copies,
      long nowNs,
      long slotNs) {
    recent.removeIf(message -> nowNs >= message.copiesUntilNs && message.copiesLeft == 0);
    if (recent.stream().anyMatch(message -> Arrays.equals(message.body, body))) {
      return DropReason.STALE;
    }
    if (waiting.size() == MAX_MESSAGES) {
      return DropReason.SEND_FAILED;
    }
    long copyNs = copies == CLOSING_COPIES ? CLOSING_COPY_NS : COPY_NS;
    Message message = new Message(type, body, to, nowNs + copyNs + COPY_SLOTS * slotNs);
    CopyBudget budget = to == null ? probeCopies : receiptCopies;
    message.copiesLeft =
        copies == CLOSING_COPIES ? copies : 1 + budget.afford(copies - 1, nowNs, slotNs);
    waiting.add(message);
    if (recent.size() == MAX_MESSAGES) {
      recent.remove();
    }
    recent.add(message);
    return null;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Writes the next copy of a message, if there is one. */
  boolean poll(Outbound out, long transfer) {
    return write(waiting.poll(), out, transfer);
  }

  /** The same for receipts alone, which then overtake the probes. */
  boolean pollReceipt(Outbound out, long transfer) {
    Message receipt = waiting.stream().filter(each -> each.to != null).findFirst().orElse(null);
    return waiting.remove(receipt) && write(receipt, out, transfer);
  }

  private boolean write(@Nullable Message message, Outbound out, long transfer) {
    if (message == null) {
      return false;
    }
    out.packet().wrap(message.type, transfer, message.body);
    out.replyTo(message.to);
    if (--message.copiesLeft > 0) {
      waiting.add(message);
    }
    return true;
  }
}
