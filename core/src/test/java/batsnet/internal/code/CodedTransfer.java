package batsnet.internal.code;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.gf.Kernel;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** Sends blocks through a real encoder, recoder and decoder, and checks every byte. */
final class CodedTransfer {
  /** Means per block. The overhead is the rank needed beyond K, in packets. */
  record Result(double overhead, double inactivations) {}

  private final Codec codec;
  private final Recoder recoder;
  private final int packets;
  private final int batchSize;
  private final int payloadBytes;
  private final byte[] packet;
  private int inactivations;

  CodedTransfer(Kernel kernel, int packets, int batchSize, int payloadBytes) {
    this.packets = packets;
    this.batchSize = batchSize;
    this.payloadBytes = payloadBytes;
    codec = new Codec(kernel);
    recoder = new Recoder(kernel, batchSize, payloadBytes);
    packet = new byte[batchSize + payloadBytes];
  }

  Codec codec() {
    return codec;
  }

  /** Sends {@code blocks} blocks, with the seeds 0, 1 and so on. */
  Result mean(DegreeDistribution degrees, Reception route, int blocks) {
    double overhead = 0;
    double inactive = 0;
    for (int seed = 0; seed < blocks; seed++) {
      Result result = send(degrees, route, seed);
      overhead += result.overhead();
      inactive += result.inactivations();
    }
    return new Result(overhead / blocks, inactive / blocks);
  }

  Result send(DegreeDistribution degrees, Reception route, long seed) {
    return send(degrees, rank -> route, seed);
  }

  /** Chooses each batch's route by the rank that the sink has so far. */
  Result send(DegreeDistribution degrees, IntFunction<Reception> routeAtRank, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Block block = new Block(packets, batchSize, payloadBytes, random.nextLong());
    byte[] content = new byte[packets * payloadBytes];
    random.nextBytes(content);
    int term = random.nextInt();
    try (Encoder encoder = codec.encoder(block, content);
        Decoder decoder = codec.decoder(block)) {
      for (int id = random.nextInt(); !decoder.solved(); id += 1 + random.nextInt(3)) {
        if (decoder.full()) {
          throw new AssertionError("full but unsolved with seed " + seed);
        }
        Reception route = routeAtRank.apply(decoder.rank());
        sendBatch(encoder, decoder, id, degrees.degree(term++), route, random);
      }
      byte[] copy = new byte[content.length];
      decoder.recover(copy);
      assertThat(Arrays.mismatch(copy, content)).as("first wrong byte, seed %d", seed).isNegative();
      return new Result(decoder.rank() - packets, inactivations);
    }
  }

  private void sendBatch(
      Encoder encoder,
      Decoder decoder,
      int id,
      int degree,
      Reception route,
      SplittableRandom random) {
    encoder.encode(id, degree);
    recoder.clear();
    double toRelay = route.toRelay(random);
    int reachable = 0;
    for (int index = 0; index < batchSize && !decoder.solved(); index++) {
      encoder.copyPacket(index, packet, batchSize);
      boolean relayed = random.nextDouble() < toRelay && recoder.add(index, packet, batchSize);
      boolean overheard = random.nextDouble() < route.overheard;
      byte[] payload = Arrays.copyOfRange(packet, batchSize, packet.length);
      if (overheard && addUnit(decoder, batchSize, id, degree, index, payload)) {
        attemptIfWorthwhile(decoder);
      }
      reachable += relayed || overheard ? 1 : 0;
    }
    while (decoder.rank(id) < reachable && !decoder.solved() && !decoder.full()) {
      recoder.recode(random, packet, 0, batchSize);
      if (decoder.add(id, degree, packet, 0, batchSize)) {
        attemptIfWorthwhile(decoder);
      }
    }
  }

  /** Adds packet {@code index} of a batch as a source sends it. */
  static boolean addUnit(
      Decoder decoder, int batchSize, int id, int degree, int index, byte[] payload) {
    byte[] packet = new byte[batchSize + payload.length];
    packet[index] = 1;
    System.arraycopy(payload, 0, packet, batchSize, payload.length);
    return decoder.add(id, degree, packet, 0, batchSize);
  }

  private void attemptIfWorthwhile(Decoder decoder) {
    if (decoder.missing() == 0) {
      AttemptResult outcome = decoder.attempt().run();
      inactivations = outcome.inactivations;
      decoder.accept(outcome);
    }
  }
}
