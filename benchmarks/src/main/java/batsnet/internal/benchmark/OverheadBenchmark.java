package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.KernelBenchmark.BATCH;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.code.DegreeDistribution;
import batsnet.internal.gf.Kernels;
import java.util.ArrayList;
import java.util.List;

/** The mean rank that a block needs beyond K. Seeded, so every machine gives the same figures. */
final class OverheadBenchmark {
  private static final double LIMIT_PERCENT = 0.3;
  private static final int PACKETS_PER_ROW = 2_000_000;
  private static final int PAYLOAD_BYTES = 8;
  private static final int LARGEST = 4096;
  private static final double OVERHEARING = 0.2;
  private static final double NO_LOSS = 1;

  private OverheadBenchmark() {}

  static List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (int packets : new int[] {100, 256, 512, 1600, LARGEST}) {
      DegreeDistribution degrees = DegreeDistribution.initial(packets, BATCH);
      rows.add(row("paper's channel", packets, degrees, Recording.PAPER));
    }
    DegreeDistribution initial = DegreeDistribution.initial(LARGEST, BATCH);
    rows.add(row("no loss", LARGEST, initial, NO_LOSS));
    rows.add(row("overhearing alone", LARGEST, initial, OVERHEARING));
    rows.add(
        row("paper's channel, optimised", LARGEST, optimised(Recording.PAPER), Recording.PAPER));
    rows.add(row("no loss, optimised for overhearing", LARGEST, optimised(OVERHEARING), NO_LOSS));
    return rows;
  }

  private static DegreeDistribution optimised(double delivery) {
    return Recording.optimised(LARGEST, BATCH, delivery);
  }

  private static Row row(String channel, int packets, DegreeDistribution degrees, double delivery) {
    Codec codec = new Codec(Kernels.best());
    int blocks = PACKETS_PER_ROW / packets;
    long extra = 0;
    for (int seed = 0; seed < blocks; seed++) {
      Block block = new Block(packets, BATCH, PAYLOAD_BYTES, seed);
      extra += new Recording(codec, block, degrees, delivery).rank() - packets;
    }
    String measure = "Rank beyond K = " + packets + ", " + channel;
    return new Row.Limit(measure, "%", 100.0 * extra / blocks / packets, LIMIT_PERCENT);
  }
}
