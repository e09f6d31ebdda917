package batsnet.internal.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Kernels;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole blocks from encoder to decoder. {@link CodedTransfer} compares every byte. */
class CodecTest {
  private static final Kernel KERNEL = Kernels.best();

  /** Each packet beyond K is needed about 1 time in 256, so a third all but never. */
  private static final int MOST_EXTRA_RANK = 2;

  static List<Kernel> kernels() {
    return Kernels.available();
  }

  private static void assertRecovers(Kernel kernel, int packets, int batchSize, int payloadBytes) {
    CodedTransfer transfer = new CodedTransfer(kernel, packets, batchSize, payloadBytes);
    DegreeDistribution degrees = DegreeDistribution.initial(packets, batchSize);
    assertThat(transfer.send(degrees, Reception.PAPER, packets + batchSize).overhead())
        .as("K = %d, M = %d, %d bytes", packets, batchSize, payloadBytes)
        .isBetween(0.0, (double) MOST_EXTRA_RANK);
  }

  @Test
  void recoversAtEveryBatchSize() {
    IntStream.rangeClosed(4, 64).forEach(batchSize -> assertRecovers(KERNEL, 300, batchSize, 33));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 16, 64})
  void recoversFromOnePacketToTheLargestBlock(int batchSize) {
    IntStream.concat(IntStream.rangeClosed(1, 70), IntStream.of(255, 256, 257, 1600, 4095, 4096))
        .forEach(packets -> assertRecovers(KERNEL, packets, batchSize, 32));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void recoversAwkwardPayloadsOnEveryKernel(Kernel kernel) {
    IntStream.of(1, 7, 63, 64, 65, 129, 191, 257, 449, 1279, 2049, 8193, 8927)
        .forEach(payloadBytes -> assertRecovers(kernel, 90, 16, payloadBytes));
    assertRecovers(kernel, 1000, 16, 100);
  }

  @Property(tries = 150, seed = "1")
  void recoversOnAnyRouteWhateverRouteWasExpected(
      @ForAll @IntRange(min = 1, max = 500) int packets,
      @ForAll @IntRange(min = 4, max = 64) int batchSize,
      @ForAll @IntRange(min = 1, max = 200) int payloadBytes,
      @ForAll Reception expected,
      @ForAll Reception route,
      @ForAll long seed) {
    DegreeDistribution degrees =
        DegreeDistribution.optimise(packets, batchSize, expected.ranks(batchSize));
    CodedTransfer transfer = new CodedTransfer(KERNEL, packets, batchSize, payloadBytes);
    assertThat(transfer.send(degrees, route, seed).overhead()).isBetween(0.0, 2 + 0.03 * packets);
  }

  @Property(tries = 50, seed = "1")
  void aBatchDependsOnlyOnTheBlockAndItsOwnNumberAndDegree(
      @ForAll long seed, @ForAll int id, @ForAll @IntRange(min = 1, max = 60) int degree) {
    Block block = new Block(50, 8, 70, seed);
    byte[] content = new byte[50 * 70];
    new SplittableRandom(seed).nextBytes(content);
    try (Encoder fresh = new Codec(Kernels.named("java")).encoder(block, content);
        Encoder used = new Codec(KERNEL).encoder(block, content)) {
      used.encode(id + 1, block.maxDegree());
      used.encode(id, degree);
      fresh.encode(id, degree);
      for (int index = 0; index < 8; index++) {
        assertThat(hex(used, index, 70)).isEqualTo(hex(fresh, index, 70));
      }
    }
  }

  /** The example in docs/design/bats-code.md. A change to these bytes changes the wire format. */
  @ParameterizedTest
  @CsvSource({"0, 6d6dc21c", "1, 9e6f5dd3", "2, 14da13c0", "3, d134493b"})
  void encodesTheDocumentedExample(int index, String expected) {
    byte[] content = new byte[100 * 4];
    for (int i = 0; i < content.length; i++) {
      content[i] = (byte) (i % 251);
    }
    Block block = new Block(100, 4, 4, 0x0123456789ABCDEFL);
    try (Encoder encoder = new Codec(KERNEL).encoder(block, content)) {
      encoder.encode(0x80000007, 61);
      assertThat(hex(encoder, index, 4)).isEqualTo(expected);
    }
  }

  @Test
  void laterBlocksReuseTheMemoryOfEarlierOnes() {
    CodedTransfer transfer = new CodedTransfer(KERNEL, 400, 16, 1000);
    DegreeDistribution degrees = DegreeDistribution.initial(400, 16);
    transfer.send(degrees, Reception.PAPER, -1);
    long firstBlockBytes = transfer.codec().allocatedBytes();
    transfer.mean(degrees, Reception.PAPER, 30);
    assertThat(transfer.codec().allocatedBytes()).isLessThan(firstBlockBytes * 3 / 2);
  }

  @Test
  void warmingUpLeavesMemoryForALargeAttemptAndHarmsNoLaterBlock() {
    CodedTransfer transfer = new CodedTransfer(KERNEL, 4096, 16, 64);
    transfer.codec().warmUp();
    long warmBytes = transfer.codec().allocatedBytes();
    transfer.send(DegreeDistribution.initial(4096, 16), Reception.PAPER, 1);
    assertThat(transfer.codec().allocatedBytes() - warmBytes).isLessThan(1 << 20);
  }

  @Test
  void anEncoderRefusesImpossibleDegreesAndUseAfterClosing() {
    Encoder encoder = new Codec(KERNEL).encoder(new Block(100, 4, 1, 0), new byte[100]);
    assertThatIllegalArgumentException().isThrownBy(() -> encoder.encode(0, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> encoder.encode(0, 65));
    encoder.encode(0, 64);
    encoder.close();
    assertThatIllegalStateException().isThrownBy(() -> encoder.encode(0, 64));
    assertThatIllegalStateException().isThrownBy(() -> encoder.copyPacket(0, new byte[1], 0));
  }

  @ParameterizedTest
  @CsvSource({"0, 16, 1", "8193, 16, 1", "1, 0, 1", "1, 65, 1", "1, 16, 0"})
  void refusesImpossibleBlocks(int packets, int batchSize, int payloadBytes) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Block(packets, batchSize, payloadBytes, 0));
  }

  private static String hex(Encoder encoder, int index, int payloadBytes) {
    byte[] payload = new byte[payloadBytes];
    encoder.copyPacket(index, payload, 0);
    return HexFormat.of().formatHex(payload);
  }
}
