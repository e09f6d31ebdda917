package batsnet.internal.benchmark;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.code.Decoder;
import batsnet.internal.code.DegreeDistribution;
import batsnet.internal.code.Encoder;
import batsnet.internal.code.Recoder;
import batsnet.internal.gf.Kernels;
import batsnet.internal.plan.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;

/** One block's way to the sink, checked byte for byte, so that either end can repeat its part. */
final class Recording {
  /** The chance that relay or sink hears a packet on the paper's channel. */
  static final double PAPER = 1 - Channel.PAPER.loss().sr() * Channel.PAPER.loss().sd();

  private record Batch(int id, int degree, List<byte[]> arrivals) {}

  private final Codec codec;
  private final Block block;
  private final SplittableRandom random;
  private final Recoder relay;
  private final List<Batch> batches = new ArrayList<>();
  private final byte[] payload;
  private final byte[] content;
  private final byte[] copy;
  private final int rank;

  /** Each source packet adds to its batch's rank with the chance {@code delivery}. */
  Recording(Codec codec, Block block, DegreeDistribution degrees, double delivery) {
    this.codec = codec;
    this.block = block;
    random = new SplittableRandom(~block.seed());
    relay = new Recoder(Kernels.best(), block.batchSize(), block.payloadBytes());
    payload = new byte[block.payloadBytes()];
    content = new byte[block.packets() * block.payloadBytes()];
    copy = new byte[content.length];
    random.nextBytes(content);
    try (Encoder encoder = codec.encoder(block, content);
        Decoder decoder = codec.decoder(block)) {
      for (int term = random.nextInt(); !decoder.solved() && !decoder.full(); term++) {
        int degree = degrees.degree(term);
        encoder.encode(batches.size(), degree);
        Batch batch = new Batch(batches.size(), degree, crossChannel(encoder, delivery));
        batches.add(batch);
        receive(decoder, batch);
      }
      rank = decoder.rank();
      decoder.recover(copy);
    }
    if (!Arrays.equals(copy, content)) {
      throw new IllegalStateException("the copy of " + block + " differs");
    }
  }

  /** Returns the distribution that a source takes up once receipts have told it of this channel. */
  static DegreeDistribution optimised(int packets, int batchSize, double delivery) {
    BinomialDistribution rank = new BinomialDistribution(batchSize, delivery);
    double[] ranks = IntStream.rangeClosed(0, batchSize).mapToDouble(rank::probability).toArray();
    return DegreeDistribution.optimise(packets, batchSize, ranks);
  }

  /** Returns the rank at which the sink first solved the block. */
  int rank() {
    return rank;
  }

  void encode() {
    try (Encoder encoder = codec.encoder(block, content)) {
      for (Batch batch : batches) {
        encoder.encode(batch.id(), batch.degree());
        for (int index = 0; index < block.batchSize(); index++) {
          encoder.copyPacket(index, payload, 0);
        }
      }
    }
  }

  void decode() {
    try (Decoder decoder = codec.decoder(block)) {
      for (Batch batch : batches) {
        receive(decoder, batch);
      }
      decoder.recover(copy);
    }
  }

  /** Every arrival is recoded, even where it could be overheard: the decoder's slower case. */
  private List<byte[]> crossChannel(Encoder encoder, double delivery) {
    relay.clear();
    for (int index = 0; index < block.batchSize(); index++) {
      if (random.nextDouble() < delivery) {
        encoder.copyPacket(index, payload, 0);
        relay.add(index, payload, 0);
      }
    }
    byte[][] arrivals = new byte[relay.rank()][block.batchSize() + block.payloadBytes()];
    for (byte[] packet : arrivals) {
      relay.recode(random, packet, 0, block.batchSize());
    }
    return List.of(arrivals);
  }

  private void receive(Decoder decoder, Batch batch) {
    for (byte[] packet : batch.arrivals()) {
      if (!decoder.solved()
          && decoder.add(batch.id(), batch.degree(), packet, 0, block.batchSize())
          && decoder.missing() == 0) {
        decoder.accept(decoder.attempt().run());
      }
    }
  }
}
