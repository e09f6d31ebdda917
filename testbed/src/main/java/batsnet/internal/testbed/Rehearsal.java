package batsnet.internal.testbed;

import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkSettings;
import batsnet.relay.RelaySettings;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/**
 * One simulated transfer, which a relay or a sink runs while it waits for its first real one. The
 * JVM would otherwise compile the protocol during that, at half pace for a second on a fast line.
 */
public final class Rehearsal {
  /** Enough for the code that runs once a batch to be compiled too. */
  private static final int PACKETS = 4000;

  private static final PerLink LOSS = new PerLink(0.1, 0.1, 0.9);

  private Rehearsal() {}

  /** Runs on a thread of its own, and gives up as soon as the node is {@code busy}. */
  public static void begin(BooleanSupplier busy) {
    Thread thread = new Thread(() -> run(busy), "batsnet-rehearsal");
    thread.setDaemon(true);
    // Such as when the node stops while it is asked. Nothing depends on a rehearsal.
    thread.setUncaughtExceptionHandler(
        (unused, e) -> LoggerFactory.getLogger(Rehearsal.class).debug("rehearsal cut short", e));
    thread.start();
  }

  /** Tells whether the transfer was delivered. */
  static boolean run(BooleanSupplier busy) {
    var scenario =
        new Scenario(
            LinkSettings.independent(LOSS), 0, 16, 1280, RelaySettings.atRate(100_000_000));
    return new Simulator(scenario, PACKETS, 1, FeedbackMode.REPORTS, TuningMode.LIVE)
        .runUnless(busy);
  }
}
