package batsnet.internal.benchmark;

import batsnet.internal.code.Recoder;
import batsnet.internal.gf.Gf256;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Kernels;
import batsnet.internal.gf.Slab;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** Recoding a full batch, with fresh coefficients for each call. Rates count bytes out. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter, then calls setUp.
public class KernelBenchmark {
  static final int BATCH = 16;
  static final int PAYLOAD_BYTES = 1280;

  @Param("java")
  String kernelName;

  private final SplittableRandom random = new SplittableRandom(1);
  private final byte[] matrix = new byte[BATCH * BATCH];
  private final ByteBuffer matrixWords = ByteBuffer.wrap(matrix);
  private final int[] rows = IntStream.range(0, BATCH).toArray();
  private final Slab src = Slab.allocate(BATCH, PAYLOAD_BYTES);
  private final Slab dst = Slab.allocate(BATCH, PAYLOAD_BYTES);
  private final byte[] packet = new byte[BATCH + PAYLOAD_BYTES];
  private final byte[][] heapSrc = new byte[BATCH][PAYLOAD_BYTES];
  private final byte[][] heapDst = new byte[BATCH][PAYLOAD_BYTES];
  private final byte[][] products = new byte[256][256];
  private Kernel kernel;
  private Recoder recoder;

  /** Leaves out the rows of kernels that this machine does not run. */
  static List<Row> rows() throws IOException, RunnerException {
    List<Row> rows = new ArrayList<>();
    for (Kernel kernel : Kernels.available()) {
      String name = kernel.name();
      if (name.equals("java")) {
        double ours = rate("batch", name);
        double table = rate("tableLookUp", name);
        rows.add(new Row.Ratio("Recode 16 to 16, java, against a table", "MB/s", ours, table, 4));
      } else {
        rows.add(againstIsaL("batch", name, BATCH, name.equals("gfni") ? 2 : 1));
      }
      if (name.equals("gfni")) {
        rows.add(againstIsaL("onePacket", name, 1, 1.5));
      }
    }
    return rows;
  }

  private static Row againstIsaL(String method, String kernel, int packetsOut, double target)
      throws IOException, RunnerException {
    String measure = "Recode 16 to " + packetsOut + ", " + kernel + ", against ISA-L";
    Map<String, String> params = Map.of("kernelName", kernel);
    Jmh.Turn turn = Jmh.besideIsaL(KernelBenchmark.class, method, params, packetsOut, packetsOut);
    return new Row.Ratio(measure, "MB/s", turn.ours(), turn.isaL(), target);
  }

  private static double rate(String method, String kernel) throws RunnerException {
    return Jmh.callsPerSecond(KernelBenchmark.class, method, Map.of("kernelName", kernel))
        * megabytes(BATCH);
  }

  static double megabytes(int packets) {
    return packets * PAYLOAD_BYTES / 1e6;
  }

  @Setup
  public void setUp() {
    kernel = Kernels.named(kernelName);
    recoder = new Recoder(kernel, BATCH, PAYLOAD_BYTES);
    for (int row : rows) {
      random.nextBytes(heapSrc[row]);
      src.put(row, heapSrc[row], 0);
      recoder.add(row, heapSrc[row], 0);
    }
    for (int c = 0; c < 256; c++) {
      for (int x = 0; x < 256; x++) {
        products[c][x] = (byte) Gf256.multiply(c, x);
      }
    }
  }

  @Benchmark
  public void batch() {
    drawMatrix();
    kernel.multiply(matrix, src, rows, BATCH, dst, rows, BATCH);
  }

  /** The relay's own path, with the copy to the heap that ISA-L is spared. */
  @Benchmark
  public void onePacket() {
    recoder.recode(random, packet, 0, BATCH);
  }

  @Benchmark
  public void tableLookUp() {
    drawMatrix();
    for (int i = 0; i < BATCH; i++) {
      byte[] sum = heapDst[i];
      Arrays.fill(sum, (byte) 0);
      for (int j = 0; j < BATCH; j++) {
        byte[] table = products[matrix[i * BATCH + j] & 0xFF];
        byte[] row = heapSrc[j];
        for (int k = 0; k < sum.length; k++) {
          sum[k] ^= table[row[k] & 0xFF];
        }
      }
    }
  }

  private void drawMatrix() {
    for (int i = 0; i < matrix.length; i += Long.BYTES) {
      matrixWords.putLong(i, random.nextLong());
    }
  }
}
