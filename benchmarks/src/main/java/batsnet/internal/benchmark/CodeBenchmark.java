package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.KernelBenchmark.BATCH;
import static batsnet.internal.benchmark.KernelBenchmark.PAYLOAD_BYTES;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.code.DegreeDistribution;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Kernels;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
  @Param("1600")
  int packets;

  @Param("java")
  String kernelName;

  private Recording transfer;

  static List<Row> rows() throws IOException, InterruptedException, RunnerException {
    double isaL = KernelBenchmark.isaLRate(BATCH);
    List<Row> rows = new ArrayList<>();
    // ISA-L 2.30 has no GFNI code, so on x86-64 the like-for-like rows are those of AVX2.
    for (Kernel kernel : Kernels.available()) {
      String name = kernel.name();
      for (int packets : name.equals("java") ? new int[0] : new int[] {1600, 4096}) {
        String suffix = ", K = %d, %s, against ISA-L's 16 to 16".formatted(packets, name);
        rows.add(
            new Row.Ratio("Encode" + suffix, "MB/s", rate("encode", packets, name), isaL, 0.125));
        rows.add(
            new Row.Ratio("Decode" + suffix, "MB/s", rate("decode", packets, name), isaL, 0.1));
      }
    }
    return rows;
  }

  private static double rate(String method, int packets, String kernel) throws RunnerException {
    Map<String, String> params = Map.of("packets", String.valueOf(packets), "kernelName", kernel);
    return Jmh.callsPerSecond(CodeBenchmark.class, method, params)
        * KernelBenchmark.megabytes(packets);
  }

  @Setup
  public void setUp() {
    Block block = new Block(packets, BATCH, PAYLOAD_BYTES, 1);
    DegreeDistribution degrees = DegreeDistribution.initial(packets, BATCH);
    transfer = new Recording(new Codec(Kernels.named(kernelName)), block, degrees, Recording.PAPER);
  }

  @Benchmark
  public void encode() {
    transfer.encode();
  }

  @Benchmark
  public void decode() {
    transfer.decode();
  }
}
