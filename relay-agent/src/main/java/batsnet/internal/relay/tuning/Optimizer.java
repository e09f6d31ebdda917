package batsnet.internal.relay.tuning;

import batsnet.internal.transport.Workers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the planner off the event loop, one job at a time. The old plan serves meanwhile. */
public final class Optimizer {
  private static final Logger LOG = LoggerFactory.getLogger(Optimizer.class);

  private final Workers workers;
  private boolean busy;
  private long replans;

  public Optimizer(Workers workers) {
    this.workers = workers;
  }

  /** Starts on a new plan for {@code tuning}, if it needs one and no other is being made. */
  public void attend(Tuning tuning, long nowNs) {
    if (busy || !tuning.needsPlan(nowNs)) {
      return;
    }
    busy = true;
    workers.submit(
        Workers.JobKind.COMPUTE,
        tuning.replan(nowNs),
        plan -> {
          busy = false;
          replans++;
          tuning.adopt(plan);
          LOG.debug(
              "planned t_avg {} for losses {}, bursts {} and ω {}",
              plan.tAvg(),
              tuning.measuredLoss(),
              tuning.measuredBurst(),
              tuning.omega());
        });
  }

  public long replans() {
    return replans;
  }
}
