package batsnet.internal.sink;

import batsnet.internal.code.Attempt;
import batsnet.internal.code.AttemptResult;
import batsnet.internal.code.Block;
import batsnet.internal.code.Decoder;
import batsnet.internal.transport.Workers.Lane;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One transfer's window of blocks. Each collects packets, is solved on the compute lane when its
 * rank may suffice, and is written on the I/O lane when its turn has come.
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

  private static final Logger LOG = LoggerFactory.getLogger(BlockAssembler.class);

  /** Only a faulty holder of the hop key can spoil a block, so a few in a row end the transfer. */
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
  private final SinkServices shared;
  private final @Nullable Slot[] slots = new Slot[Limits.WINDOW_BLOCKS];
  private int nextBlock;
  private int spoiled;
  private @Nullable Slot solving;
  private boolean writing;
  private boolean news;
  private TransferState verdict = TransferState.RECEIVING;

  BlockAssembler(long transfer, SinkServices shared) {
    this.transfer = transfer;
    this.shared = shared;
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
      // If the first packet was the false one, the true ones outvote it.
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

  /** Starts the jobs that can start. Nothing is written unless {@code mayWrite}. */
  void advance(boolean mayWrite) {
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
    if (mayWrite && !writing && front != null && front.decoder.solved()) {
      write(front);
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

  /** For each block of the window, what a receipt says of it. */
  List<Integer> missing(boolean room) {
    return IntStream.range(0, slots.length)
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

  long heldBytes() {
    long bytes = 0;
    for (Slot slot : slots) {
      bytes += slot == null ? 0 : slot.decoder.heldBytes();
    }
    return bytes;
  }

  /** Ends the transfer, unless it is over already. What is unfinished is cleared away. */
  void end(TransferState why) {
    if (!verdict.isFinal()) {
      verdict = why;
      news = true;
      if (why != TransferState.DELIVERED && (writing || nextBlock > 0 || why.isFailedWrite())) {
        shared
            .context()
            .workers()
            .run(Lane.IO, () -> shared.writer().discard(transfer, why), () -> {});
      }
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
      slot = new Slot(block, shared.codec().decoder(block));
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
    long startNs = shared.context().nowNs();
    shared
        .context()
        .workers()
        .submit(Lane.COMPUTE, attempt::run, outcome -> attempted(slot, outcome, rank, startNs));
  }

  private void attempted(Slot slot, AttemptResult outcome, int rank, long startNs) {
    solving = null;
    if (slot.decoder.accept(outcome)) {
      news = true;
      shared.observer().solved(slot.block.packets(), rank, shared.context().nowNs() - startNs);
    }
    releaseIfOver();
  }

  private void write(Slot slot) {
    writing = true;
    int number = nextBlock;
    int bytes = slot.block.packets() * slot.block.payloadBytes();
    shared
        .context()
        .workers()
        .submit(
            Lane.IO,
            () -> shared.writer().write(transfer, number, slot.decoder, bytes),
            this::written);
  }

  private void written(TransferState result) {
    writing = false;
    news = true;
    if (result == TransferState.CORRUPT) {
      spoil(nextBlock);
    } else if (result.isFailedWrite()) {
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
      LOG.error(TransferState.CORRUPT.meaning());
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
