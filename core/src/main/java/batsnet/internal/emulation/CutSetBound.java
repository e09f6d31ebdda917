package batsnet.internal.emulation;

import batsnet.core.Link;
import batsnet.core.PerLink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The capacity of a network in input packets per slot, which no scheme can pass.
 *
 * <p>A cut is a set of nodes that holds the source but not the sink. A packet crosses it if a node
 * inside sends it and any node outside hears it, and all that the sink learns must cross every cut.
 * The sinks of a {@link Topology} are alike, so the first stands for all.
 *
 * @param omega the slots that one of the source's packets takes
 */
public record CutSetBound(Topology topology, MediumKind medium, double omega) {
  /**
   * The chance that a site misses a packet of another, given that the sites nearer the sink have.
   */
  public interface Losses {
    double between(int fromSite, int toSite);
  }

  /** The capacity when the links lose packets independently at these rates. */
  public double at(PerLink loss) {
    return at(
        (from, to) -> {
          Link link = topology.link(from, to);
          return link == null ? 1 : loss.get(link);
        });
  }

  /** The same when each link has a loss rate of its own. */
  public double at(Losses loss) {
    if (medium != MediumKind.LINES) {
      return 1 / slotsPerPacket(loss);
    }
    // Bit i of a cut stands for site i, and the source is always inside.
    return IntStream.range(0, 1 << topology.relays())
        .mapToDouble(relays -> crossingPerSlot(relays << 1 | 1, loss))
        .min()
        .orElseThrow();
  }

  /** The packets that cross a cut in each slot, if all nodes send all the time. */
  private double crossingPerSlot(int cut, Losses loss) {
    int sink = topology.sinkSite(0);
    double crossing = 0;
    for (int from = 0; from < sink; from++) {
      double unheard = 1;
      for (int to = 0; to <= sink; to++) {
        unheard *= holds(cut, from) && !holds(cut, to) ? loss.between(from, to) : 1;
      }
      crossing += (1 - unheard) / slotsOf(from);
    }
    return crossing;
  }

  /**
   * The fewest slots, shared among the senders in the best way, that get a packet over every cut.
   * It is the cost of always letting the holder that is nearest to the sink send, so Dijkstra's
   * algorithm finds it, working back from the sink.
   */
  private double slotsPerPacket(Losses loss) {
    int sink = topology.sinkSite(0);
    List<Distance> nearestFirst = new ArrayList<>(List.of(new Distance(sink, 0)));
    while (true) {
      Distance next =
          IntStream.range(0, sink)
              .filter(site -> nearestFirst.stream().noneMatch(known -> known.site() == site))
              .mapToObj(site -> distanceBy(nearestFirst, site, loss))
              .min(Comparator.comparingDouble(Distance::slots))
              .orElseThrow();
      if (next.site() == Topology.SOURCE_SITE || Double.isInfinite(next.slots())) {
        return next.slots();
      }
      nearestFirst.add(next);
    }
  }

  /** A site repeats a packet until a nearer one hears it, and the nearest of those takes over. */
  private Distance distanceBy(List<Distance> nearestFirst, int site, Losses loss) {
    double slots = slotsOf(site);
    double unheard = 1;
    for (Distance nearer : nearestFirst) {
      double lost = loss.between(site, nearer.site());
      slots += unheard * (1 - lost) * nearer.slots();
      unheard *= lost;
    }
    return new Distance(site, unheard == 1 ? Double.POSITIVE_INFINITY : slots / (1 - unheard));
  }

  private double slotsOf(int site) {
    return site == Topology.SOURCE_SITE ? omega : 1;
  }

  private static boolean holds(int cut, int site) {
    return (cut >> site & 1) != 0;
  }

  /** The mean slots that it takes to get a packet from a site to the sink. */
  private record Distance(int site, double slots) {}
}
