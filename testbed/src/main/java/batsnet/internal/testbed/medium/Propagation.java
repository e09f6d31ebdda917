package batsnet.internal.testbed.medium;

import batsnet.internal.emulation.LinkEmulator;
import java.util.ArrayList;
import java.util.List;

/** Takes the frames that leave a line across the links, to each host that they are for. */
final class Propagation {
  private final EventQueue events;
  private final Graph graph;
  private final List<Host> hosts = new ArrayList<>();

  Propagation(EventQueue events, Graph graph) {
    this.events = events;
    this.graph = graph;
  }

  void add(Host host) {
    hosts.add(host);
  }

  /** Carries a frame whose last bit leaves its line {@code afterNs} from now. */
  void carry(LinkFrame frame, long afterNs) {
    for (int i = 0; i < hosts.size(); i++) {
      Host host = hosts.get(i);
      LinkEmulator.Direction way = graph.between(frame.sender().site(), host.site());
      if (way != null && frame.isFor(host)) {
        way.carry(
            events.nowNs(), delayNs -> events.after(afterNs + delayNs, () -> frame.arriveAt(host)));
      }
    }
  }
}
