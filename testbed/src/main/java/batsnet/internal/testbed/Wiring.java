package batsnet.internal.testbed;

import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.Topology;
import batsnet.internal.udp.SocketSettings;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** How the {@link Testbed}'s nodes reach each other. They start in turn, from the last site. */
interface Wiring extends AutoCloseable {
  InetSocketAddress ANY_LOOPBACK_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  /** The cheapest that can stand for a scenario. */
  static Wiring of(Scenario scenario, LinkEmulator emulator) {
    return scenario.isSlotted() && scenario.topology().equals(Topology.TRIANGLE)
        ? new DirectWiring(emulator)
        : new LoopbackMedium(
            scenario.topology(),
            scenario.addressing(),
            scenario.mtu(),
            events -> scenario.newMedium(events, emulator::between, 1, scenario.seed()));
  }

  /** The sockets of the node that is about to start at a site. */
  SocketSettings sockets(int site);

  /** Notes where a relay or a sink that has started listens. */
  void listensAt(int site, InetSocketAddress address);

  /** How many copies of each packet the source sends, each of which counts against its rate. */
  int sourceCopies();

  @Override
  void close();
}
