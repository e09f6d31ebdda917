package batsnet.internal.testbed.medium;

import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import org.jspecify.annotations.Nullable;

/** Which sites are within reach of each other, and what the way between them does to a packet. */
@FunctionalInterface
public interface Graph {
  LinkEmulator.@Nullable Direction between(int fromSite, int toSite);

  /** This graph with a dead link wherever it has none, so that every radio senses every other. */
  default Graph withAllSensed() {
    var dead = new LinkEmulator(LinkSettings.independent(new PerLink(1, 1, 1)), 0).between(0, 1);
    return (from, to) -> between(from, to) == null && from != to ? dead : between(from, to);
  }
}
