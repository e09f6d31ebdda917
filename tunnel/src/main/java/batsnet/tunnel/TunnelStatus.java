package batsnet.tunnel;

import java.util.List;

/**
 * The datagrams at one end of a tunnel, counted since it started. Later releases may add methods,
 * so do not implement this.
 */
public interface TunnelStatus {
  /** At a sink, the sources that it hears now. At a source, 1 while any sink answers. */
  int peers();

  /**
   * At a sink, the node names of those sources, in alphabetical order. A source of release 0.2.0
   * has none. At a source, this is empty.
   */
  List<String> sources();

  /** What has been sent into the tunnel here. */
  long offered();

  /** Those of the offered that never left, since the path was full or no far end answered. */
  long dropped();

  /** What has come out here in time. */
  long delivered();

  /** Those of the delivered that some hop had lost. */
  long repaired();

  /** What should have come out here and missed its deadline, whether it came later or never. */
  long late();

  /** The median delay, in milliseconds, of the last five to ten seconds of arrivals. */
  double delayP50Ms();

  /** Their 99th percentile. */
  double delayP99Ms();
}
