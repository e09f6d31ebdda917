package batsnet.internal.cli.web;

import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.LinkRow;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The last five minutes, so that a page has something to draw as soon as it opens. */
final class History {
  static final Duration PERIOD = Duration.ofSeconds(1);
  static final int MAX_SAMPLES = 300;

  /** More lines than these could not be told apart. */
  private static final int MAX_LINKS = 8;

  /** An older figure is no news of this moment. */
  private static final double CURRENT_SECONDS = 4;

  /** One moment, {@code ms} after the server started. Losses go by their links' labels. */
  record Sample(
      long ms,
      long goodputBps,
      long capacityBps,
      Map<String, Double> measuredLoss,
      Map<String, Double> emulatedLoss,
      long replans) {}

  /** The answer to {@code GET /history}. A page that sees {@code ms} fall knows of a restart. */
  record Excerpt(long ms, List<Sample> samples) {}

  private final Deque<Sample> samples = new ArrayDeque<>();

  void add(long ms, Details.Rates rates, NetworkView view, Map<String, Double> emulatedLoss) {
    if (samples.size() == MAX_SAMPLES) {
      samples.removeFirst();
    }
    Map<String, Double> measured = new LinkedHashMap<>();
    view.links().stream()
        .filter(
            link ->
                link.silent()
                    || (link.ageSeconds() < CURRENT_SECONDS && !Double.isNaN(link.loss())))
        .sorted(Comparator.comparing(link -> !isOnAPath(link, view)))
        .limit(MAX_LINKS)
        .forEach(link -> measured.put(link.label(), link.loss()));
    Map<String, Double> emulated = new HashMap<>(emulatedLoss);
    emulated.keySet().retainAll(measured.keySet());
    samples.addLast(
        new Sample(
            ms, rates.goodputBps(), rates.capacityBps(), measured, emulated, rates.replans()));
  }

  long goodputBps() {
    return samples.isEmpty() ? 0 : samples.getLast().goodputBps();
  }

  Excerpt after(long ms) {
    return new Excerpt(
        samples.isEmpty() ? -1 : samples.getLast().ms(),
        samples.stream().filter(sample -> sample.ms() > ms).toList());
  }

  private static boolean isOnAPath(LinkRow link, NetworkView view) {
    return view.flows().stream()
        .anyMatch(
            flow -> Collections.indexOfSubList(flow.path(), List.of(link.from(), link.to())) >= 0);
  }
}
