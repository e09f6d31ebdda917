package batsnet.internal.cli.output;

import batsnet.internal.map.Mapped;
import batsnet.internal.map.Mapper;
import batsnet.internal.map.view.Health;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.text.Units;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says what limits a transfer that takes more than a few seconds, and again when that has changed.
 * Between its looks at the network it sends nothing.
 */
public final class LimitLog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LimitLog.class);
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(4);
  private static final Duration PAUSE = Duration.ofSeconds(30);
  private static final Duration LOOK = Duration.ofSeconds(4);

  private final Mapped source;
  private final Thread thread = new Thread(this::run, "batsnet-limits");

  /** The last causes that were logged, without their figures. */
  private List<String> causes = List.of();

  private LimitLog(Mapped source) {
    this.source = source;
  }

  public static LimitLog start(Mapped source) {
    var log = new LimitLog(source);
    log.thread.setDaemon(true);
    log.thread.start();
    return log;
  }

  @Override
  public void close() {
    thread.interrupt();
  }

  private void run() {
    try {
      for (Thread.sleep(FIRST_PAUSE.toMillis()); ; Thread.sleep(PAUSE.toMillis())) {
        source.askMapper(mapper -> mapper.watch(LOOK.plusSeconds(1), false));
        Thread.sleep(LOOK.toMillis());
        log(source.askMapper(Mapper::view));
      }
    } catch (InterruptedException | IllegalStateException ended) {
      // The transfer is over.
    }
  }

  /** The source itself warns of a flow that gets nowhere. */
  private void log(NetworkView view) {
    List<FlowRow> moving =
        view.flows().stream()
            .filter(flow -> flow.path().get(0).equals(view.self().name()))
            .filter(flow -> flow.health() == Health.GOOD || flow.health() == Health.WARNING)
            .toList();
    List<String> now =
        moving.stream().map(flow -> flow.limit().replaceAll("[\\d.]+(%| .?bit/s)", "")).toList();
    if (!now.equals(causes)) {
      causes = now;
      moving.forEach(
          flow ->
              LOG.info(
                  "{} gets {}: {}",
                  flow.sink(),
                  Units.speed(Objects.requireNonNullElse(flow.goodputBps(), 0L)),
                  NetworkText.forTerminal(flow.limit())));
    }
  }
}
