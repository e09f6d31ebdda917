package batsnet.internal.transport;

import batsnet.core.Link;
import batsnet.internal.link.Air;
import batsnet.internal.wire.Role;

/** Which emulated link lies between two nodes. */
public final class Hops {
  private Hops() {}

  /** The way from one node to another of a different role. */
  public static Air.Direction direction(Air air, Role from, Role to) {
    Link link;
    if (from != Role.SINK && to != Role.SINK) {
      link = Link.SR;
    } else {
      link = from == Role.RELAY || to == Role.RELAY ? Link.RD : Link.SD;
    }
    return air.direction(link, from == Role.SOURCE || to == Role.SINK);
  }
}
