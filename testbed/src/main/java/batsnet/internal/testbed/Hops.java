package batsnet.internal.testbed;

import batsnet.core.Link;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.wire.Role;

/** Which emulated link lies between two nodes. */
final class Hops {
  private Hops() {}

  /** The way from one node to another of a different role. */
  static LinkEmulator.Direction direction(LinkEmulator emulator, Role from, Role to) {
    Link link;
    if (from != Role.SINK && to != Role.SINK) {
      link = Link.SR;
    } else {
      link = from == Role.RELAY || to == Role.RELAY ? Link.RD : Link.SD;
    }
    return emulator.direction(link, from == Role.SOURCE || to == Role.SINK);
  }
}
