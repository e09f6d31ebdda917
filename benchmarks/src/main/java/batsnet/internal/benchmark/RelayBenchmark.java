package batsnet.internal.benchmark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A whole relay on one core beside a plain forwarder, each given more than it can take. They take
 * short turns, so that whatever else slows the machine slows both.
 */
final class RelayBenchmark {
  private static final int WARM_UP_MS = 25_000;
  private static final int TURNS = 4 * Runs.COUNT;

  private RelayBenchmark() {}

  static List<Row> rows() throws IOException, InterruptedException {
    List<Flooded.Run> ours = new ArrayList<>();
    List<Flooded.Run> plain = new ArrayList<>();
    try (Flooded relay = new Flooded(Subject.Kind.RELAY);
        Flooded forwarder = new Flooded(Subject.Kind.FORWARDER)) {
      forwarder.run(WARM_UP_MS);
      relay.run(WARM_UP_MS);
      for (int turn = 0; turn < TURNS; turn++) {
        plain.add(forwarder.run(Runs.LENGTH_MS));
        ours.add(relay.run(Runs.LENGTH_MS));
      }
    }
    return List.of(
        new Row.Ratio(
            "Relay on one core",
            "packets/s",
            mean(ours, Flooded.Run::packetsPerSecond),
            mean(plain, Flooded.Run::packetsPerSecond),
            0.75),
        new Row.Cost(
            "Garbage per packet",
            "B",
            mean(ours, Flooded.Run::garbageBytes),
            mean(plain, Flooded.Run::garbageBytes)));
  }

  /** A machine that swings between two speeds could put two medians on different ones. */
  private static double mean(List<Flooded.Run> runs, ToDoubleFunction<Flooded.Run> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }
}
