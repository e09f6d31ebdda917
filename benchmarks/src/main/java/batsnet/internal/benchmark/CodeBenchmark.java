package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.KernelBenchmark.BATCH;
import static batsnet.internal.benchmark.KernelBenchmark.PAYLOAD_BYTES;

import batsnet.core.PerLink;
import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.code.Decoder;
import batsnet.internal.code.DegreeDistribution;
import batsnet.internal.code.Encoder;
import batsnet.internal.code.Recoder;
import batsnet.internal.gf.Kernels;
import batsnet.internal.plan.Channel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/**
 * The outer code on one block across the paper's channel, from heap to heap. Rates count the
 * block's own bytes, so the encoder also pays for the packets that are lost.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter, then calls setUp.
public class CodeBenchmark {
  private record Batch(int id, int degree, List<byte[]> arrivals) {}

  @Param("1600")
  int packets;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Codec codec = new Codec(Kernels.best());
  private final Recoder relay = new Recoder(Kernels.best(), BATCH, PAYLOAD_BYTES);
  private final List<Batch> batches = new ArrayList<>();
  private final byte[] payload = new byte[PAYLOAD_BYTES];
  private Block block;
  private byte[] content;
  private byte[] copy;

  static List<Row> rows() throws IOException, InterruptedException, RunnerException {
    double isaL = KernelBenchmark.isaLRate(BATCH);
    List<Row> rows = new ArrayList<>();
    for (int packets : new int[] {1600, 4096}) {
      String suffix = ", K = " + packets + ", against ISA-L's 16 to 16";
      rows.add(new Row.Ratio("Encode" + suffix, "MB/s", rate("encode", packets), isaL, 1 / 8.0));
      rows.add(new Row.Ratio("Decode" + suffix, "MB/s", rate("decode", packets), isaL, 1 / 16.0));
    }
    return rows;
  }

  private static double rate(String method, int packets) throws RunnerException {
    Map<String, String> params = Map.of("packets", String.valueOf(packets));
    return Jmh.callsPerSecond(CodeBenchmark.class, method, params)
        * KernelBenchmark.megabytes(packets);
  }

  /** Records a transfer for the timed methods to repeat, and checks that it gives the content. */
  @Setup
  public void setUp() {
    block = new Block(packets, BATCH, PAYLOAD_BYTES, random.nextLong());
    content = new byte[packets * PAYLOAD_BYTES];
    copy = new byte[content.length];
    random.nextBytes(content);
    DegreeDistribution degrees = DegreeDistribution.initial(packets, BATCH);
    try (Encoder encoder = codec.encoder(block, content);
        Decoder decoder = codec.decoder(block)) {
      while (!decoder.solved() && !decoder.full()) {
        int degree = degrees.sample(random);
        encoder.encode(batches.size(), degree);
        Batch batch = new Batch(batches.size(), degree, crossChannel(encoder));
        batches.add(batch);
        receive(decoder, batch);
      }
    }
    decode();
    if (!Arrays.equals(copy, content)) {
      throw new IllegalStateException("the decoded block differs");
    }
  }

  @Benchmark
  public void encode() {
    try (Encoder encoder = codec.encoder(block, content)) {
      for (Batch batch : batches) {
        encoder.encode(batch.id(), batch.degree());
        for (int index = 0; index < BATCH; index++) {
          encoder.copyPacket(index, payload, 0);
        }
      }
    }
  }

  @Benchmark
  public void decode() {
    try (Decoder decoder = codec.decoder(block)) {
      for (Batch batch : batches) {
        receive(decoder, batch);
      }
      decoder.recover(copy);
    }
  }

  /** Every arrival is recoded, even where it could be overheard: the decoder's slower case. */
  private List<byte[]> crossChannel(Encoder encoder) {
    PerLink loss = Channel.PAPER.loss();
    relay.clear();
    for (int index = 0; index < BATCH; index++) {
      if (random.nextDouble() >= loss.sr() * loss.sd()) {
        encoder.copyPacket(index, payload, 0);
        relay.add(index, payload, 0);
      }
    }
    byte[][] arrivals = new byte[relay.rank()][BATCH + PAYLOAD_BYTES];
    for (byte[] packet : arrivals) {
      relay.recode(random, packet, 0, BATCH);
    }
    return List.of(arrivals);
  }

  private static void receive(Decoder decoder, Batch batch) {
    for (byte[] packet : batch.arrivals()) {
      if (!decoder.solved()
          && decoder.add(batch.id(), batch.degree(), packet, 0, BATCH)
          && decoder.missing() == 0) {
        decoder.accept(decoder.attempt().run());
      }
    }
  }
}
