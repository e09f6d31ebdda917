package batsnet.internal.testbed;

import batsnet.internal.emulation.LinkEmulator;
import org.jspecify.annotations.Nullable;

/** Which sites are within reach of each other, and what the way between them does to a packet. */
@FunctionalInterface
interface Graph {
  LinkEmulator.@Nullable Direction between(int fromSite, int toSite);
}
