package batsnet.relay;

import batsnet.core.BadInputException;
import batsnet.internal.relay.UdpRelay;
import batsnet.internal.text.KeyFile;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a relay needs to start. The methods mirror the flags of {@code batsnet relay}. */
public final class RelayBuilder {
  private final List<InetSocketAddress> to = new ArrayList<>();
  private InetSocketAddress listen = new InetSocketAddress(SocketSettings.DEFAULT_PORT);
  private @Nullable InetAddress group;
  private final List<String> interfaces = new ArrayList<>();
  private final List<String> monitors = new ArrayList<>();
  private @Nullable String nodeName;
  private int sendPort;
  private int hop = Hop.FIRST_RELAY;
  private @Nullable HopKey key;

  RelayBuilder() {}

  /** Where the source's packets arrive; port 7700 on every interface unless this is called. */
  public RelayBuilder listen(InetSocketAddress address) {
    if (address.isUnresolved()) {
      throw new BadInputException("unknown host '" + address.getHostString() + "'");
    }
    listen = address;
    return this;
  }

  /**
   * What other nodes call this relay, in up to 47 characters of ASCII; the host's name by default.
   */
  public RelayBuilder nodeName(String name) {
    nodeName = NodeName.check(name);
    return this;
  }

  /** A multicast group to join. */
  public RelayBuilder group(InetAddress group) {
    this.group = group;
    return this;
  }

  /**
   * Adds a radio on which the relay is found, and learns where each flow goes. If {@link #to} is
   * called too, the last is only the interface for multicast. It need not be up yet.
   */
  public RelayBuilder networkInterface(String name) {
    interfaces.add(name);
    return this;
  }

  /**
   * Adds a Wi-Fi monitor interface, on which the relay also takes packets that are sent to others.
   * It need not exist yet. Starting then needs 64-bit Linux and {@code CAP_NET_RAW}.
   */
  public RelayBuilder overhear(String monitor) {
    monitors.add(monitor);
    return this;
  }

  /** Adds an address that gets a copy of each packet: a node, a broadcast address or a group. */
  public RelayBuilder to(InetSocketAddress address) {
    to.add(address);
    return this;
  }

  /** The port to send from, for a firewall's sake; any free one unless this is called. */
  public RelayBuilder port(int port) {
    sendPort = port;
    return this;
  }

  /**
   * The relay's place in a chain, from 1 to 8, counted from the source; 1 unless this is called.
   */
  public RelayBuilder hop(int hop) {
    if (!Role.RELAY.allowsHop(hop)) {
      throw new BadInputException("the hop must be from 1 to " + Hop.LAST_RELAY + ", not " + hop);
    }
    this.hop = hop;
    return this;
  }

  /** Reads the {@code relay.key} that {@code batsnet keygen} wrote. */
  public RelayBuilder key(Path file) {
    key = HopKey.of(KeyFile.read(file));
    return this;
  }

  /** Runs without a key, for ends that do the same. Anyone on the network can then interfere. */
  public RelayBuilder insecure() {
    key = EndpointKey.insecure().hopKey();
    return this;
  }

  /**
   * Opens the sockets and starts the relay.
   *
   * @throws BadInputException if there is neither a radio nor a sink, if there is no key, or if the
   *     port is taken
   */
  public Relay start(RelaySettings settings) {
    if (to.isEmpty() && interfaces.isEmpty()) {
      throw new BadInputException(
          "a relay needs a radio or a sink: call networkInterface() or to()");
    }
    if (key == null) {
      throw new BadInputException("a relay needs a key: call key(), or insecure() to do without");
    }
    String name = nodeName != null ? nodeName : NodeName.ofHost(Role.RELAY);
    return new UdpRelay(
        SocketSettings.ofRelay(listen, group, to, sendPort, interfaces, null)
            .withMonitors(monitors),
        key,
        name,
        hop,
        settings);
  }
}
