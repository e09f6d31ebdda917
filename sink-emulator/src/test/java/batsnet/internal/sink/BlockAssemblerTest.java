package batsnet.internal.sink;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.code.Decoder;
import batsnet.internal.code.DegreeDistribution;
import batsnet.internal.code.Encoder;
import batsnet.internal.gf.Kernels;
import batsnet.internal.sink.BlockAssembler.Intake;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Workers;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class BlockAssemblerTest implements Workers {
  private static final long TRANSFER = 5;
  private static final int PACKETS = 40;
  private static final int PAYLOAD_BYTES = 32;
  private static final int BATCH_SIZE = 8;
  private static final Codec CODEC = new Codec(Kernels.best());

  private record Admitted(BlockAssembler blocks) implements PacketBudget.Holder {
    @Override
    public boolean isAdmitted() {
      return true;
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final Queue<Runnable> jobs = new ArrayDeque<>();
  private final BlockAssembler assembler =
      new BlockAssembler(TRANSFER, CODEC, new NodeContext(random, this, 0), new SinkObserver() {});
  private final List<Integer> written = new ArrayList<>();
  private TransferState answer = TransferState.RECEIVING;
  private int batch;

  private final BlockAssembler.Output output =
      (number, decoder, bytes, then) ->
          jobs.add(
              () -> {
                byte[] recovered = new byte[bytes];
                decoder.recover(recovered);
                assertThat(recovered).isEqualTo(content(number));
                written.add(number);
                then.accept(answer);
              });

  @Override
  public <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then) {
    jobs.add(() -> then.accept(job.get()));
  }

  @Test
  void blocksAreWrittenInOrderWhateverOrderTheyAreSolvedIn() {
    solve(2);
    solve(1);
    work(output);
    assertThat(written).isEmpty();
    assertThat(assembler.missing(true)).startsWith(Receipt.UNSEEN, Receipt.SOLVED, Receipt.SOLVED);
    solve(0);
    work(output);
    assertThat(written).containsExactly(0, 1, 2);
    assertThat(assembler.nextBlock()).isEqualTo(3);
    assertThat(assembler.heldBytes()).isZero();
  }

  @Test
  void onlyUnsolvedBlocksOfTheWindowAreWanted() {
    assertThat(add(Limits.WINDOW_BLOCKS, PACKETS, true)).containsOnly(Intake.UNWANTED);
    solve(0);
    assertThat(add(0, PACKETS, true)).containsOnly(Intake.UNWANTED);
    work(output);
    assertThat(add(0, PACKETS, true)).containsOnly(Intake.UNWANTED);
    assertThat(add(Limits.WINDOW_BLOCKS, PACKETS, true)).contains(Intake.INNOVATIVE);
  }

  @Test
  void withoutRoomNothingGrowsAndOnlyTheFrontBlockIsAskedFor() {
    assertThat(add(1, PACKETS, false)).containsOnly(Intake.NO_ROOM);
    assertThat(assembler.heldBytes()).isZero();
    assertThat(assembler.missing(false)).startsWith(Receipt.UNSEEN, Receipt.NO_ROOM);
  }

  @Test
  void theMajorityOverturnsAFalseFirstShape() {
    add(0, PACKETS + 1, true);
    assertThat(add(0, PACKETS, true)).contains(Intake.INCONSISTENT);
    solve(0);
    work(output);
    assertThat(written).containsExactly(0);
  }

  @Test
  void aCorruptBlockIsAskedForAgainEightTimes() {
    answer = TransferState.CORRUPT;
    for (int attempt = 0; attempt < 8; attempt++) {
      assertThat(assembler.verdict()).isEqualTo(TransferState.RECEIVING);
      assertThat(assembler.missing(true)).startsWith(Receipt.UNSEEN);
      solve(0);
      work(output);
    }
    assertThat(assembler.verdict()).isEqualTo(TransferState.CORRUPT);
  }

  @Test
  void aFailedWriteEndsTheTransferAndFreesAllBlocks() {
    answer = TransferState.DISK_FULL;
    solve(1);
    solve(0);
    work(output);
    assertThat(written).containsExactly(0);
    assertThat(assembler.verdict()).isEqualTo(TransferState.DISK_FULL);
    assertThat(assembler.heldBytes()).isZero();
  }

  @Test
  void aLastBlockThatIsBeingWrittenWhenTheTransferEndsStillCounts() {
    answer = TransferState.DELIVERED;
    solve(0);
    assembler.advance(output);
    assembler.end(TransferState.ABANDONED);
    work(output);
    assertThat(assembler.verdict()).isEqualTo(TransferState.DELIVERED);
  }

  @Test
  void theOldestBlocksRoomIsSetAsideBeforeItFills() {
    add(0, PACKETS, true);
    var budget = new PacketBudget(assembler.heldBytes() + 1);

    budget.review(List.of(new Admitted(assembler)));

    assertThat(budget.hasRoomFor(new Admitted(assembler))).isFalse();
  }

  @Test
  void laterBlocksGiveWayWhenTheBudgetIsOverdrawnAndCanComeAgain() {
    solve(1);
    solve(2);
    add(0, PACKETS, true);
    var budget = new PacketBudget(1);

    budget.review(List.of(new Admitted(assembler)));
    assertThat(assembler.missing(true).subList(1, 3))
        .containsExactly(Receipt.SOLVED, Receipt.UNSEEN);
    budget.review(List.of(new Admitted(assembler)));
    budget.review(List.of(new Admitted(assembler)));
    assertThat(assembler.missing(true).get(0)).isLessThan(PACKETS);

    List.of(0, 1, 2).forEach(this::solve);
    work(output);
    assertThat(written).containsExactly(0, 1, 2);
  }

  @Test
  void blocksAreRecoveredIntoBuffersThatAreUsedAgain() throws IOException {
    List<Decoder> solved = new ArrayList<>();
    solve(0);
    work((number, decoder, bytes, then) -> solved.add(decoder));
    var buffers = new BlockBuffers();
    int bytes = PACKETS * PAYLOAD_BYTES;

    byte[] first = buffers.withRecovered(solved.get(0), bytes, block -> block);
    byte[] meanwhile =
        buffers.withRecovered(
            solved.get(0),
            bytes,
            again -> {
              assertThat(again).isSameAs(first);
              return buffers.withRecovered(solved.get(0), bytes, block -> block);
            });

    assertThat(meanwhile).isNotSameAs(first).isEqualTo(content(0));
  }

  private void solve(int block) {
    for (int batches = 0; assembler.wants(block); batches++) {
      assertThat(batches).isLessThan(50);
      add(block, PACKETS, true);
      work(null);
    }
  }

  private void work(BlockAssembler.Output to) {
    for (assembler.advance(to); !jobs.isEmpty(); assembler.advance(to)) {
      jobs.remove().run();
    }
  }

  /** Adds one batch of a block that has so many packets. */
  private List<Intake> add(int block, int packets, boolean room) {
    Block code = Data.code(TRANSFER, block, packets, BATCH_SIZE, PAYLOAD_BYTES);
    int degree = DegreeDistribution.initial(packets, BATCH_SIZE).degree(batch);
    List<Intake> intakes = new ArrayList<>();
    try (Encoder encoder =
        CODEC.encoder(
            code, packets == PACKETS ? content(block) : new byte[packets * PAYLOAD_BYTES])) {
      encoder.encode(++batch, degree);
      for (int index = 0; index < BATCH_SIZE; index++) {
        Packet packet = new Packet();
        packet.data().begin(PacketType.SOURCE_DATA, TRANSFER, BATCH_SIZE, PAYLOAD_BYTES);
        packet.data().label(block, batch, packets, degree);
        packet.data().setIndex(index);
        encoder.copyPacket(index, packet.bytes(), packet.data().payloadOffset());
        intakes.add(assembler.add(packet, room));
      }
    }
    return intakes;
  }

  private static byte[] content(int block) {
    byte[] content = new byte[PACKETS * PAYLOAD_BYTES];
    new SplittableRandom(block).nextBytes(content);
    return content;
  }
}
