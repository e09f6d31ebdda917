package batsnet.internal.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import batsnet.internal.gf.Gf256;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Kernels;
import batsnet.internal.gf.Slab;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecoderTest {
  private static final int M = 4;
  private static final int BYTES = 8;
  private static final Block BLOCK = new Block(60, M, BYTES, 1);

  private record CodedPacket(int batch, int degree, int index, byte[] payload) {
    boolean addTo(Decoder decoder) {
      return CodedTransfer.addUnit(decoder, M, batch, degree, index, payload);
    }
  }

  /** Counts the products for one byte of each row. */
  private static final class CountingKernel implements Kernel {
    long products;

    @Override
    public String name() {
      return "counting";
    }

    @Override
    public void multiply(byte[] matrix, Slab src, int[] from, int in, Slab dst, int[] to, int out) {
      products += (long) in * out;
      Kernels.best().multiply(matrix, src, from, in, dst, to, out);
    }

    @Override
    public void multiplyAdd(
        byte[] matrix, Slab src, int[] from, int in, Slab dst, int[] to, int out) {
      products += (long) in * out;
      Kernels.best().multiplyAdd(matrix, src, from, in, dst, to, out);
    }
  }

  private final Codec codec = new Codec(Kernels.best());
  private final Decoder decoder = codec.decoder(BLOCK);

  @Test
  void takesOnlyPacketsThatRaiseTheirBatchsRank() {
    assertThat(add(7, 20, 0, 0, 0, 0)).isFalse();
    assertThat(add(7, 20, 1, 2, 3, 0)).isTrue();
    assertThat(add(7, 20, 1, 2, 3, 0)).isFalse();
    assertThat(add(7, 20, 2, 4, 6, 0)).isFalse();
    assertThat(CodedTransfer.addUnit(decoder, M, 7, 20, 1, new byte[BYTES])).isTrue();
    assertThat(add(7, 20, 1, 9, 3, 0)).isFalse();
    assertThat(add(-7, 20, 1, 9, 3, 0)).isTrue();
    assertThat(List.of(decoder.rank(7), decoder.rank(-7), decoder.rank(8), decoder.rank()))
        .containsExactly(2, 1, 0, 3);
    assertThat(decoder.missing()).isEqualTo(57);
  }

  @Test
  void refusesADegreeThatIsImpossibleOrHasChanged() {
    assertThat(add(1, 0, 1, 0, 0, 0)).isFalse();
    assertThat(add(1, -1, 1, 0, 0, 0)).isFalse();
    assertThat(add(1, 65, 1, 0, 0, 0)).isFalse();
    assertThat(add(1, 64, 1, 0, 0, 0)).isTrue();
    assertThat(add(1, 63, 0, 1, 0, 0)).isFalse();
  }

  @Test
  void uselessPacketsLeaveNoTrace() {
    for (int id = 0; id < 100_000; id++) {
      add(id, 20, 0, 0, 0, 0);
    }
    assertThat(decoder.heldBytes()).isZero();
    assertThat(add(5, 21, 1, 0, 0, 0)).as("another degree for a batch seen before").isTrue();
  }

  @Test
  void anEmptyDecoderLacksKAndRecoversNothing() {
    assertThat(decoder.accept(decoder.attempt().run())).isFalse();
    assertThat(decoder.missing()).isEqualTo(60);
    assertThatIllegalStateException().isThrownBy(() -> decoder.recover(new byte[60 * BYTES]));
  }

  @Test
  void anAttemptSeesOnlyEarlierPacketsAndALateFailureUndoesNothing() {
    byte[] content = content(BLOCK);
    List<CodedPacket> packets = packets(BLOCK, content, 20, 30);
    packets.subList(0, 58).forEach(packet -> packet.addTo(decoder));
    Attempt tooEarly = decoder.attempt();
    packets.subList(58, 63).forEach(packet -> packet.addTo(decoder));
    Attempt inTime = decoder.attempt();
    packets.subList(63, 80).forEach(packet -> packet.addTo(decoder));

    assertThat(decoder.accept(tooEarly.run())).isFalse();
    assertThat(decoder.accept(inTime.run())).isTrue();
    assertThat(decoder.accept(tooEarly.run())).isTrue();
    byte[] copy = new byte[content.length];
    decoder.recover(copy);
    assertThat(copy).isEqualTo(content);
  }

  /** With the identity matrix as content, each payload spells out its packet's equation. */
  @Property(tries = 150, seed = "1")
  void lacksExactlyWhatGaussianEliminationLacks(
      @ForAll @IntRange(min = 1, max = 60) int k,
      @ForAll @IntRange(min = 1, max = 12) int degree,
      @ForAll long seed) {
    Block block = new Block(k, M, k, seed);
    byte[] identity = new byte[k * k];
    for (int i = 0; i < k; i++) {
      identity[i * k + i] = 1;
    }
    List<CodedPacket> packets = packets(block, identity, k / 3 + 2, degree);
    Collections.shuffle(packets, new Random(seed));
    List<CodedPacket> arrived = packets.subList(0, k + 2);
    try (Decoder sink = codec.decoder(block)) {
      arrived.forEach(packet -> packet.addTo(sink));
      int lacking = k - plainRank(arrived, k);
      assertThat(sink.accept(sink.attempt().run())).isEqualTo(lacking == 0);
      assertThat(sink.missing()).isEqualTo(lacking);
      if (sink.solved()) {
        byte[] copy = new byte[k * k];
        sink.recover(copy);
        assertThat(copy).isEqualTo(identity);
      }
    }
  }

  @Property(tries = 100, seed = "1")
  void noiseNeverThrowsAndFillsOnlyBoundedMemory(
      @ForAll @IntRange(min = 1, max = 200) int k,
      @ForAll @IntRange(min = 1, max = 64) int batchSize,
      @ForAll @IntRange(min = 1, max = 256) int degreeBound,
      @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] packet = new byte[batchSize + BYTES];
    try (Decoder sink = codec.decoder(new Block(k, batchSize, BYTES, seed))) {
      for (int batch = 0; batch < 4 * (k + batchSize); batch++) {
        int id = random.nextBoolean() ? random.nextInt() : random.nextInt(-4, 4);
        int degree = random.nextInt(degreeBound + 1);
        for (int left = random.nextInt(batchSize + 2); left > 0; left--) {
          random.nextBytes(packet);
          Arrays.fill(packet, 0, random.nextInt(batchSize + 1), (byte) 0);
          if (sink.add(id, degree, packet, 0, batchSize) && random.nextInt(100) == 0) {
            sink.accept(sink.attempt().run());
          }
        }
      }
      if (sink.accept(sink.attempt().run())) {
        sink.recover(new byte[k * BYTES]);
      }
      assertThat(sink.rank()).isLessThanOrEqualTo(k + k / 4 + 4 * batchSize);
      assertThat(sink.heldBytes()).isLessThan(300_000);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, false", "1024, true"})
  void endlessBatchesOfOnePacketFillTheDecoderAndNoMore(int degree, boolean solvable) {
    try (Decoder sink = codec.decoder(new Block(1000, 64, BYTES, 1))) {
      for (int id = 0; id < 50_000; id++) {
        CodedTransfer.addUnit(sink, 64, id, degree, 0, new byte[BYTES]);
      }
      assertThat(sink.full()).isTrue();
      assertThat(sink.rank()).isEqualTo(1000 + 250 + 4 * 64);
      assertThat(sink.accept(sink.attempt().run())).isEqualTo(solvable);
      assertThat(codec.allocatedBytes()).isLessThan(4 << 20);
    }
  }

  /** Running both passes in full, and in any order, would take over 150 products a byte. */
  @Test
  void recoversALargeBlockInFewProducts() {
    Block block = new Block(4096, 16, BYTES, 1);
    DegreeDistribution degrees = DegreeDistribution.optimise(4096, 16, Reception.PAPER.ranks(16));
    CountingKernel kernel = new CountingKernel();
    SplittableRandom random = new SplittableRandom(1);
    try (Decoder sink = new Codec(kernel).decoder(block)) {
      for (int id = 0; sink.missing() > 0 || !sink.accept(sink.attempt().run()); id++) {
        for (int index = 0; index < 16; index++) {
          if (random.nextDouble() < 0.84) {
            CodedTransfer.addUnit(
                sink, block.batchSize(), id, degrees.degree(id), index, new byte[BYTES]);
          }
        }
      }
      kernel.products = 0;
      sink.recover(new byte[4096 * BYTES]);
    }
    assertThat(kernel.products / 4096).isBetween(50L, 142L);
  }

  private boolean add(int batch, int degree, int... coefficients) {
    byte[] packet = new byte[M + BYTES];
    for (int i = 0; i < M; i++) {
      packet[i] = (byte) coefficients[i];
    }
    return decoder.add(batch, degree, packet, 0, M);
  }

  private static byte[] content(Block block) {
    byte[] content = new byte[block.packets() * block.payloadBytes()];
    new SplittableRandom(1).nextBytes(content);
    return content;
  }

  private List<CodedPacket> packets(Block block, byte[] content, int batches, int degree) {
    List<CodedPacket> packets = new ArrayList<>();
    try (Encoder encoder = codec.encoder(block, content)) {
      for (int id = 0; id < batches; id++) {
        encoder.encode(id, degree);
        for (int index = 0; index < M; index++) {
          CodedPacket packet = new CodedPacket(id, degree, index, new byte[block.payloadBytes()]);
          encoder.copyPacket(index, packet.payload(), 0);
          packets.add(packet);
        }
      }
    }
    return packets;
  }

  private static int plainRank(List<CodedPacket> packets, int columns) {
    byte[][] byPivot = new byte[columns][];
    int rank = 0;
    for (CodedPacket packet : packets) {
      byte[] row = packet.payload().clone();
      for (int pivot = 0; pivot < columns; pivot++) {
        if (row[pivot] == 0) {
          continue;
        }
        if (byPivot[pivot] == null) {
          byPivot[pivot] = row;
          rank++;
          break;
        }
        int factor = Gf256.multiply(row[pivot], Gf256.inverse(byPivot[pivot][pivot]));
        for (int i = pivot; i < columns; i++) {
          row[i] ^= (byte) Gf256.multiply(factor, byPivot[pivot][i]);
        }
      }
    }
    return rank;
  }
}
