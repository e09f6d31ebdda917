package batsnet.internal.cli.output;

import batsnet.internal.testbed.TunnelLoad;
import batsnet.internal.testbed.TunnelRun;
import batsnet.internal.text.Units;
import java.io.IOException;
import java.time.Duration;

/**
 * What {@code simulate} and {@code testbed} print of a tunnel; the components are the JSON fields.
 *
 * @param ok whether anything came in time, and all that came was whole, once and in order
 * @param inTime the share of the offered datagrams that met the deadline, at the worst sink
 */
public record TunnelResult(
    boolean ok,
    long offered,
    double inTime,
    double deadlineMs,
    double delayP50Ms,
    double delayP90Ms,
    double delayP99Ms,
    double air) {

  /** Prints a run, and then fails if nothing came in time or anything came out wrong. */
  public static void print(TunnelLoad load, TunnelRun run, Output output) throws IOException {
    TunnelResult result =
        new TunnelResult(
            run.faults() == 0 && (run.inTime() > 0 || run.offered() == 0),
            run.offered(),
            run.inTimeShare(),
            load.deadline().toNanos() / 1e6,
            run.p50Ms(),
            run.p90Ms(),
            run.p99Ms(),
            run.air());
    output.print(result, result.summary(load, run.offered() - run.inTime()));
    if (!result.ok) {
      throw new IOException(
          run.faults() > 0
              ? run.faults() + " datagrams came out damaged, twice or out of order"
              : "none of " + run.offered() + " datagrams arrived in time");
    }
  }

  private Summary summary(TunnelLoad load, long missed) {
    Duration deadline = load.deadline();
    Summary summary =
        new Summary()
            .add(
                "Offered",
                "%d datagrams of %d bytes, at %s",
                offered,
                load.datagramBytes(),
                Units.speed(load.bitsPerSecond()));
    if (offered > 0) {
      summary.add(
          "In time", "%.3f%% within %s; %d missed it", 100 * inTime, Units.time(deadline), missed);
    }
    if (!Double.isNaN(delayP50Ms)) {
      summary.add(
          "Delay",
          "of those that arrived, half within %.1f ms, 90%% within %.1f ms, 99%% within %.1f ms",
          delayP50Ms,
          delayP90Ms,
          delayP99Ms);
    }
    if (!Double.isNaN(air)) {
      summary.add("Air", "%.2f bytes sent by all nodes for each byte offered", air);
    }
    return summary;
  }
}
