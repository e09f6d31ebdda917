package batsnet.internal.code;

import java.util.SplittableRandom;

/**
 * Decodes blocks of noise. The JVM then has the decoder compiled, and the pool has the memory for a
 * large block's attempt, whose page faults would otherwise take longer than its arithmetic.
 */
final class DecoderWarmUp {
  private static final int[] BLOCK_PACKETS = {256, 256, 512, 512, 1024, 4096};
  private static final int BATCH_SIZE = 16;
  private static final int RANK = 13;
  private static final int PAYLOAD_BYTES = 64;

  private DecoderWarmUp() {}

  static void run(Codec codec) {
    SplittableRandom random = new SplittableRandom(0);
    for (int packets : BLOCK_PACKETS) {
      try (Decoder decoder = codec.decoder(new Block(packets, BATCH_SIZE, PAYLOAD_BYTES, 0))) {
        solve(decoder, DegreeDistribution.initial(packets, BATCH_SIZE), random);
        decoder.recover(new byte[packets * PAYLOAD_BYTES]);
      }
    }
  }

  private static void solve(Decoder decoder, DegreeDistribution degrees, SplittableRandom random) {
    byte[] packet = new byte[BATCH_SIZE + PAYLOAD_BYTES];
    for (int id = 0; !decoder.solved() && !decoder.full(); id++) {
      int degree = degrees.degree(id);
      for (int i = 0; i < RANK; i++) {
        random.nextBytes(packet);
        decoder.add(id, degree, packet, 0, BATCH_SIZE);
      }
      if (decoder.missing() == 0) {
        decoder.accept(decoder.attempt().run());
      }
    }
  }
}
