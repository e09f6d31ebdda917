package batsnet.internal.doctor;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.code.Decoder;
import batsnet.internal.code.DegreeDistribution;
import batsnet.internal.code.Encoder;
import batsnet.internal.code.Recoder;
import batsnet.internal.gf.Kernel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/**
 * How fast one core does a relay's and a sink's arithmetic, in bits of payload per second. Sockets
 * and cryptography come on top, so a whole node is slower.
 */
public final class CodingSpeed {
  private static final int BATCH_SIZE = 16;
  private static final int PAYLOAD_BYTES = 1180;
  private static final Block BLOCK = new Block(1024, BATCH_SIZE, PAYLOAD_BYTES, 1);

  /** The rank of a batch at the relay after a fifth of its packets is lost. */
  private static final int RANK = 13;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Arrival(int batch, int degree, byte[] packet) {}

  private final Codec codec;
  private final Recoder recoder;
  private final LongSupplier clockNs;
  private final SplittableRandom random = new SplittableRandom(1);
  private final byte[] content = new byte[BLOCK.packets() * PAYLOAD_BYTES];
  private final List<Arrival> arrivals = new ArrayList<>();

  /** Encodes a block, and recodes half as much again as a sink should need. */
  public CodingSpeed(Kernel kernel, LongSupplier clockNs) {
    this.clockNs = clockNs;
    codec = new Codec(kernel);
    recoder = new Recoder(kernel, BATCH_SIZE, PAYLOAD_BYTES);
    random.nextBytes(content);
    DegreeDistribution degrees = DegreeDistribution.initial(BLOCK.packets(), BATCH_SIZE);
    byte[] payload = new byte[PAYLOAD_BYTES];
    try (Encoder encoder = codec.encoder(BLOCK, content)) {
      for (int batch = 0; arrivals.size() < BLOCK.packets() * 3 / 2; batch++) {
        int degree = degrees.degree(batch);
        encoder.encode(batch, degree);
        recoder.clear();
        for (int index = 0; index < RANK; index++) {
          encoder.copyPacket(index, payload, 0);
          recoder.add(index, payload, 0);
        }
        for (int sent = 0; sent < RANK; sent++) {
          var arrival = new Arrival(batch, degree, new byte[BATCH_SIZE + PAYLOAD_BYTES]);
          recoder.recode(random, arrival.packet(), 0, BATCH_SIZE);
          arrivals.add(arrival);
        }
      }
    }
  }

  /** The rate at which recoded packets are made. */
  public long recode(Duration effort) {
    byte[] packet = new byte[BATCH_SIZE + PAYLOAD_BYTES];
    return bestRate(
        effort,
        () -> {
          for (int sent = 0; sent < BLOCK.packets(); sent++) {
            recoder.recode(random, packet, 0, BATCH_SIZE);
          }
        });
  }

  /** The rate at which a block is recovered, byte for byte, from recoded packets. */
  public long decode(Duration effort) {
    byte[] copy = new byte[content.length];
    long rate = bestRate(effort, () -> decodeInto(copy));
    if (!Arrays.equals(copy, content)) {
      throw new IllegalStateException("the decoded block differs");
    }
    return rate;
  }

  private void decodeInto(byte[] copy) {
    try (Decoder decoder = codec.decoder(BLOCK)) {
      for (Arrival each : arrivals) {
        boolean news = decoder.add(each.batch(), each.degree(), each.packet(), 0, BATCH_SIZE);
        if (news && decoder.missing() == 0 && decoder.accept(decoder.attempt().run())) {
          break;
        }
      }
      decoder.recover(copy);
    }
  }

  /**
   * The rate of the fastest round. Slower rounds also timed the JIT compiler, or another process.
   */
  private long bestRate(Duration effort, Runnable oneBlock) {
    long start = clockNs.getAsLong();
    long bestNs = Long.MAX_VALUE;
    for (long now = start; now - start < effort.toNanos(); ) {
      long before = now;
      oneBlock.run();
      now = clockNs.getAsLong();
      bestNs = Math.min(bestNs, now - before);
    }
    return Math.round(8e9 * content.length / Math.max(1, bestNs));
  }
}
