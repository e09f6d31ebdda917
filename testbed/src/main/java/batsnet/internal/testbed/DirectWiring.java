package batsnet.internal.testbed;

import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.Topology;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;

/**
 * Source, relay and sink send straight to each other, and lose packets as they arrive. The nodes'
 * own pacers stand for the lines, so this costs less processor time than a {@link LoopbackMedium}.
 */
final class DirectWiring implements Wiring {
  private static final List<Role> ROLE_AT_SITE = List.of(Role.SOURCE, Role.RELAY, Role.SINK);

  private final LinkEmulator emulator;
  private final List<InetSocketAddress> laterNodes = new ArrayList<>();

  DirectWiring(LinkEmulator emulator) {
    this.emulator = emulator;
  }

  @Override
  public SocketSettings sockets(int site) {
    InetSocketAddress listen = site == Topology.SOURCE_SITE ? null : ANY_LOOPBACK_PORT;
    var losses = new LinkEmulationHandler(emulator, ROLE_AT_SITE.get(site));
    return new SocketSettings(listen, null, laterNodes, null, losses);
  }

  @Override
  public void listensAt(int site, InetSocketAddress address) {
    laterNodes.add(0, address);
  }

  /** One to the relay and one to the sink stand for a broadcast. */
  @Override
  public int sourceCopies() {
    return 2;
  }

  @Override
  public void close() {}
}
