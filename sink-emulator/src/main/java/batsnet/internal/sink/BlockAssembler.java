package batsnet.internal.sink;

import batsnet.internal.code.Attempt;
import batsnet.internal.code.AttemptResult;
import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.code.Decoder;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Envelope;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One transfer's window of blocks. Each collects packets, is solved on the compute thread when its
 * rank may suffice, and is written on the I/O thread when its turn has come.
 */
final class BlockAssembler {
  /** What became of a packet. */
  enum Intake {
    INNOVATIVE,
    REDUNDANT,
    UNWANTED,
    INCONSISTENT,
    NO_ROOM
  }

  /** Where solved blocks go, one at a time and in order. */
  interface Output {
    /** Answers {@link TransferState#CORRUPT} if this block alone is bad, and must come again. */
    void write(int number, Decoder decoder, int blockBytes, Consumer<TransferState> then);

    /** Answers with a failure if there is no room for content of this size. */
    default void checkRoom(long leastBytes, Consumer<TransferState> then) {}
  }

  /**
   * This many corrupt blocks in a row end the transfer, since only a faulty node with the hop key
   * can cause them.
   */
  private static final int MAX_SPOILED = 8;

  private static final class Slot {
    final Block block;
    final Decoder decoder;
    int contradictions;

    Slot(Block block, Decoder decoder) {
      this.block = block;
      this.decoder = decoder;
    }
  }

  private final long transfer;
  private final Codec codec;
  private final NodeContext context;
  private final SinkObserver observer;
  private final @Nullable Slot[] slots = new Slot[Limits.WINDOW_BLOCKS];
  private int nextBlock;
  private int spoiled;
  private @Nullable Slot solving;
  private boolean writing;
  private boolean roomChecked;
  private boolean news;
  private TransferState verdict = TransferState.RECEIVING;

  BlockAssembler(long transfer, Codec codec, NodeContext context, SinkObserver observer) {
    this.transfer = transfer;
    this.codec = codec;
    this.context = context;
    this.observer = observer;
  }

  /** Takes a data packet; without {@code room}, it takes no more memory for it. */
  Intake add(Packet packet, boolean room) {
    Data data = packet.data();
    if (!wants(data.block())) {
      return Intake.UNWANTED;
    }
    if (!room) {
      return Intake.NO_ROOM;
    }
    Slot slot = slotFor(data);
    if (!describes(slot.block, data)) {
      // The first packet set the block's size, and may itself have been false. Start the block
      // again once more packets contradict it than agree.
      if (++slot.contradictions > slot.decoder.rank() && slot != solving) {
        clear(data.block());
      }
      return Intake.INCONSISTENT;
    }
    return slot.decoder.add(
            data.batch(), data.degree(), packet.bytes(), Data.COEFFICIENTS, data.payloadOffset())
        ? Intake.INNOVATIVE
        : Intake.REDUNDANT;
  }

  /** Starts the jobs that can start. Solved blocks wait while there is no output. */
  void advance(@Nullable Output output) {
    if (verdict.isFinal()) {
      return;
    }
    for (int i = 0; i < slots.length && solving == null; i++) {
      Slot slot = slots[index(nextBlock + i)];
      if (slot != null && !slot.decoder.solved() && slot.decoder.missing() == 0) {
        solve(slot);
      } else if (slot != null && !slot.decoder.solved() && slot.decoder.full()) {
        spoil(nextBlock + i);
      }
    }
    Slot front = slots[index(nextBlock)];
    if (output != null && !writing && front != null && front.decoder.solved()) {
      write(front, output);
    } else if (output != null && !roomChecked && front != null && nextBlock == 0 && !writing) {
      checkRoom(front.block, output);
    }
  }

  /** Whether packets of a block are of any use. */
  boolean wants(int block) {
    if (verdict.isFinal() || block < nextBlock || block - nextBlock >= slots.length) {
      return false;
    }
    Slot slot = slots[index(block)];
    return slot == null || !slot.decoder.solved();
  }

  int nextBlock() {
    return nextBlock;
  }

  /** {@link TransferState#RECEIVING} until the transfer is over. */
  TransferState verdict() {
    return verdict;
  }

  /** What a receipt says of each block that it lists. */
  List<Integer> missing(boolean room) {
    return IntStream.range(0, Limits.RECEIPT_BLOCKS)
        .map(i -> missing(nextBlock + i, room || i == 0))
        .boxed()
        .toList();
  }

  /** Whether a block has been solved, written or spoiled since the last call. */
  boolean takeNews() {
    boolean had = news;
    news = false;
    return had;
  }

  boolean isWorking() {
    return writing || solving != null;
  }

  /** The rank of the blocks under way, in bytes. */
  long rankBytes() {
    long bytes = 0;
    for (Slot slot : slots) {
      bytes +=
          slot == null
              ? 0
              : (long) Math.min(slot.decoder.rank(), slot.block.packets())
                  * slot.block.payloadBytes();
    }
    return bytes;
  }

  long heldBytes() {
    long bytes = 0;
    for (Slot slot : slots) {
      bytes += slot == null ? 0 : slot.decoder.heldBytes();
    }
    return bytes;
  }

  /** How much more memory the oldest block will take, as far as its packets have shown. */
  long oldestBlockNeed() {
    Slot oldest = slots[index(nextBlock)];
    return oldest == null ? 0 : oldest.decoder.bytesToCome();
  }

  /**
   * Frees the newest block that no job is reading, but never the oldest block. The source must send
   * it again.
   */
  void dropNewestBlock() {
    for (int block = nextBlock + slots.length - 1; block > nextBlock; block--) {
      Slot slot = slots[index(block)];
      if (slot != null && slot != solving) {
        clear(block);
        news = true;
        return;
      }
    }
  }

  /** Ends the transfer, unless it is over already. */
  void end(TransferState why) {
    if (!verdict.isFinal()) {
      verdict = why;
      news = true;
    }
    releaseIfOver();
  }

  private int missing(int block, boolean room) {
    Slot slot = slots[index(block)];
    if (slot != null && slot.decoder.solved()) {
      return Receipt.SOLVED;
    }
    if (!room) {
      return Receipt.NO_ROOM;
    }
    return slot == null ? Receipt.UNSEEN : slot.decoder.missing();
  }

  private Slot slotFor(Data data) {
    Slot slot = slots[index(data.block())];
    if (slot == null) {
      Block block =
          Data.code(transfer, data.block(), data.packets(), data.batchSize(), data.payloadBytes());
      slot = new Slot(block, codec.decoder(block));
      slots[index(data.block())] = slot;
    }
    return slot;
  }

  private static boolean describes(Block block, Data data) {
    return block.packets() == data.packets()
        && block.batchSize() == data.batchSize()
        && block.payloadBytes() == data.payloadBytes();
  }

  private void solve(Slot slot) {
    solving = slot;
    Attempt attempt = slot.decoder.attempt();
    int rank = slot.decoder.rank();
    long startNs = context.nowNs();
    context
        .workers()
        .submit(JobKind.COMPUTE, attempt::run, outcome -> attempted(slot, outcome, rank, startNs));
  }

  private void attempted(Slot slot, AttemptResult outcome, int rank, long startNs) {
    solving = null;
    if (slot.decoder.accept(outcome)) {
      news = true;
      observer.solved(slot.block.packets(), rank, context.nowNs() - startNs);
    }
    releaseIfOver();
  }

  /**
   * Checks for disk space early. The content's size is known only once the first block is solved,
   * but any packet gives that block's size, which is a lower bound.
   */
  private void checkRoom(Block first, Output output) {
    roomChecked = true;
    long leastBytes = (first.packets() - 1L) * first.payloadBytes() - Envelope.MAX_OVERHEAD_BYTES;
    output.checkRoom(
        leastBytes,
        state -> {
          if (state.isFinal()) {
            end(state);
          }
        });
  }

  private void write(Slot slot, Output output) {
    writing = true;
    int bytes = slot.block.packets() * slot.block.payloadBytes();
    output.write(nextBlock, slot.decoder, bytes, this::written);
  }

  private void written(TransferState result) {
    writing = false;
    news = true;
    if (result == TransferState.CORRUPT) {
      spoil(nextBlock);
    } else if (result.isFinal() && result != TransferState.DELIVERED) {
      end(result);
    } else {
      clear(nextBlock++);
      spoiled = 0;
      if (result == TransferState.DELIVERED) {
        verdict = result;
      }
    }
    releaseIfOver();
  }

  private void spoil(int block) {
    news = true;
    clear(block);
    if (++spoiled == MAX_SPOILED) {
      end(TransferState.CORRUPT);
    }
  }

  /** A decoder must outlive the job that reads it. */
  private void releaseIfOver() {
    for (int i = 0; i < slots.length && verdict.isFinal() && !isWorking(); i++) {
      clear(i);
    }
  }

  private void clear(int block) {
    Slot slot = slots[index(block)];
    if (slot != null) {
      slot.decoder.close();
      slots[index(block)] = null;
    }
  }

  private int index(int block) {
    return Math.floorMod(block, slots.length);
  }
}
