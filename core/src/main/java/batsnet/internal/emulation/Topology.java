package batsnet.internal.emulation;

import batsnet.core.Link;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A source, a chain of relays, and sinks side by side at its end. Each node stands at a numbered
 * site: the source at 0, each relay at its hop, and the sinks after the last relay.
 */
public record Topology(int relays, int sinks) {
  /** The paper's network: source, relay and sink. */
  public static final Topology TRIANGLE = new Topology(1, 1);

  public static final int SOURCE_SITE = 0;

  public int sites() {
    return 1 + relays + sinks;
  }

  /** The site of a sink, where the first has index 0. */
  public int sinkSite(int index) {
    return 1 + relays + index;
  }

  /** What the node at a site is called: source, relay1, sink, or with several sinks, sink1. */
  public String nameOf(int site) {
    if (site <= relays) {
      return site == SOURCE_SITE ? "source" : "relay" + site;
    }
    return sinks == 1 ? "sink" : "sink" + (site - relays);
  }

  /** The sites that are one hop further from the source than a site. A sink has none. */
  public List<Integer> nextSites(int site) {
    if (site == relays) {
      return IntStream.range(sinkSite(0), sites()).boxed().toList();
    }
    return site < relays ? List.of(site + 1) : List.of();
  }

  /**
   * The link whose loss applies between two sites: sr on the first hop, rd on every later one and
   * among sinks, and sd across two hops. Null if they are further apart, or the same.
   */
  public @Nullable Link link(int a, int b) {
    int near = hopsFromSource(Math.min(a, b));
    int far = hopsFromSource(Math.max(a, b));
    if (a == b || far - near > 2) {
      return null;
    }
    if (far - near == 2) {
      return Link.SD;
    }
    return near == 0 ? Link.SR : Link.RD;
  }

  private int hopsFromSource(int site) {
    return Math.min(site, relays + 1);
  }
}
