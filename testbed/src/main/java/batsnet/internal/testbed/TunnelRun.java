package batsnet.internal.testbed;

import java.util.Comparator;
import java.util.List;

/**
 * How a stream of datagrams fared. The delays are of those that arrived, and NaN if none did.
 *
 * @param faults datagrams that came out damaged, twice or out of order
 * @param air the bytes of all the IP packets of all nodes, over the bytes offered; NaN if unknown
 */
public record TunnelRun(
    long offered, long inTime, long faults, double p50Ms, double p90Ms, double p99Ms, double air) {

  /** The figures of the sink that fared worst. */
  static TunnelRun worstOf(List<DelayProbe> sinks, long sent) {
    return sinks.stream()
        .map(sink -> sink.result(sent))
        .min(
            Comparator.comparingLong((TunnelRun run) -> -run.faults)
                .thenComparing(run -> run.inTime))
        .orElseThrow();
  }

  public double inTimeShare() {
    return (double) inTime / offered;
  }

  TunnelRun withAir(double air) {
    return new TunnelRun(offered, inTime, faults, p50Ms, p90Ms, p99Ms, air);
  }
}
