package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.KernelBenchmark.BATCH;
import static batsnet.internal.benchmark.KernelBenchmark.PAYLOAD_BYTES;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.code.DegreeDistribution;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Kernels;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/**
 * The outer code across the paper's channel, from heap to heap. Rates count a block's own bytes, so
 * the encoder also pays for the packets that are lost.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, then calls setUp.
public class CodeBenchmark {
  /** Blocks differ by a few percent in what they cost, so several take turns. */
  private static final int BLOCKS = 4;

  @Param("4096")
  int packets;

  @Param("java")
  String kernelName;

  /** False for the degrees that a source uses until its first receipts have come. */
  @Param("true")
  boolean optimised;

  private final Queue<Recording> blocks = new ArrayDeque<>();

  static List<Row> rows() throws IOException, RunnerException {
    List<Row> rows = new ArrayList<>();
    for (Kernel kernel : Kernels.available()) {
      if (!kernel.name().equals("java")) {
        rows.add(row("Encode", 4096, kernel, true, 0.125));
        rows.add(row("Decode", 4096, kernel, true, 0.1));
        rows.add(row("Decode", 1600, kernel, true, 0.1));
        rows.add(row("Decode", 4096, kernel, false, 0.1));
      }
    }
    return rows;
  }

  private static Row row(String work, int packets, Kernel kernel, boolean optimised, double target)
      throws IOException, RunnerException {
    Map<String, String> params =
        Map.of("packets", "" + packets, "kernelName", kernel.name(), "optimised", "" + optimised);
    Jmh.Turn turn =
        Jmh.besideIsaL(CodeBenchmark.class, work.toLowerCase(Locale.ROOT), params, packets, BATCH);
    String measure =
        "%s, K = %d, %s, %s degrees, against ISA-L's 16 to 16"
            .formatted(work, packets, kernel.name(), optimised ? "optimised" : "initial");
    return new Row.Ratio(measure, "MB/s", turn.ours(), turn.isaL(), target);
  }

  @Setup
  public void setUp() {
    Codec codec = new Codec(Kernels.named(kernelName));
    DegreeDistribution degrees =
        optimised
            ? Recording.optimised(packets, BATCH, Recording.PAPER)
            : DegreeDistribution.initial(packets, BATCH);
    for (int seed = 0; seed < BLOCKS; seed++) {
      Block block = new Block(packets, BATCH, PAYLOAD_BYTES, seed);
      blocks.add(new Recording(codec, block, degrees, Recording.PAPER));
    }
  }

  @Benchmark
  public void encode() {
    next().encode();
  }

  @Benchmark
  public void decode() {
    next().decode();
  }

  private Recording next() {
    Recording block = blocks.remove();
    blocks.add(block);
    return block;
  }
}
