package batsnet.internal.relay;

import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the receipts that pass through the relay say of one flow's sinks. */
final class SinkProgress {
  private static final int MAX_SINKS = 32;

  /** A sink is forgotten when it has been silent for this long while another has not. */
  private static final long GONE_NS = 10_000_000_000L;

  /** An older receipt is not repeated, since the source would take it for a sign of life. */
  private static final long RECENT_NS = 5_000_000_000L;

  /**
   * How many blocks are remembered. It must be a power of two, and more than are ever under way.
   */
  private static final int BLOCKS = 2 * Limits.WINDOW_BLOCKS;

  /** A sink's latest receipt, and its body as it came. */
  private static final class Sink {
    final Receipt receipt;
    final byte[] body;
    final long heardNs;

    Sink(Receipt receipt, byte[] body, long heardNs) {
      this.receipt = receipt;
      this.body = body;
      this.heardNs = heardNs;
    }
  }

  /** A block's size, and how many of its packets have been counted as delivered. */
  private static final class BlockCount {
    int number = -1;
    int packets;
    int payloadBytes;
    int counted;
  }

  private final List<Sink> sinks = new ArrayList<>();
  private final BlockCount[] blocks = new BlockCount[BLOCKS];

  SinkProgress() {
    Arrays.setAll(blocks, unused -> new BlockCount());
  }

  /** Notes the size of a block, which receipts do not give. */
  void noteBlock(int number, int packets, int payloadBytes) {
    BlockCount block = blocks[number & (BLOCKS - 1)];
    block.counted = block.number == number ? block.counted : 0;
    block.number = number;
    block.packets = packets;
    block.payloadBytes = payloadBytes;
  }

  /** Whether a receipt is later than any other of its sink. */
  boolean isNews(Receipt receipt) {
    Sink sink = find(receipt.challenge());
    return sink == null || receipt.number() - sink.receipt.number() > 0;
  }

  /** The challenge of the sink whose receipt would answer a probe. */
  long askedBy(Probe probe) {
    boolean forAny = probe.kind() == Probe.Kind.OFFER || probe.value() == 0;
    return forAny && !sinks.isEmpty()
        ? sinks.get(sinks.size() - 1).receipt.challenge()
        : probe.value();
  }

  /** The body of a sink's latest receipt, if that is recent. */
  byte @Nullable [] recentReceipt(long challenge, long nowNs) {
    Sink sink = find(challenge);
    return sink == null || nowNs - sink.heardNs > RECENT_NS ? null : sink.body;
  }

  /** Takes a receipt that is news, and returns the payload that no sink was yet known to have. */
  long take(Receipt receipt, byte[] body, long nowNs) {
    sinks.remove(find(receipt.challenge()));
    sinks.removeIf(sink -> nowNs - sink.heardNs > GONE_NS);
    if (sinks.size() == MAX_SINKS) {
      sinks.remove(0);
    }
    sinks.add(new Sink(receipt, body, nowNs));
    return count(receipt);
  }

  /** Whether any sink still has a use for a block. */
  boolean want(int block) {
    for (Sink sink : sinks) {
      Receipt receipt = sink.receipt;
      if (!receipt.verdict().isFinal() && receipt.missing(block) != Receipt.SOLVED) {
        return true;
      }
    }
    return sinks.isEmpty();
  }

  /** Whether the transfer is over at every sink. */
  boolean haveFinished() {
    for (int i = 0; i < sinks.size(); i++) {
      if (!sinks.get(i).receipt.verdict().isFinal()) {
        return false;
      }
    }
    return !sinks.isEmpty();
  }

  boolean anyIsReceiving() {
    return sinks.stream().anyMatch(sink -> sink.receipt.verdict() == TransferState.RECEIVING);
  }

  private @Nullable Sink find(long challenge) {
    for (Sink sink : sinks) {
      if (sink.receipt.challenge() == challenge) {
        return sink;
      }
    }
    return null;
  }

  private long count(Receipt receipt) {
    long bytes = 0;
    for (BlockCount block : blocks) {
      int missing = block.number < 0 ? Receipt.UNSEEN : receipt.missing(block.number);
      int held = missing == Receipt.SOLVED ? block.packets : block.packets - missing;
      if (held > block.counted) {
        bytes += (long) (held - block.counted) * block.payloadBytes;
        block.counted = held;
      }
    }
    return bytes;
  }
}
