package batsnet.internal.udp;

import batsnet.core.BadInputException;
import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Radio;
import batsnet.internal.transport.RadioHost;
import io.netty.channel.ChannelHandler;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a node is attached to the network.
 *
 * @param listen where packets from the source's side arrive; a source has none
 * @param group a multicast group to join there
 * @param to who gets a copy of each packet toward the sink; a sink has none
 * @param sendPort the port that those copies come from and their replies return to, or 0 for any
 * @param interfaceName the interface for multicast and 255.255.255.255; it need not exist yet
 * @param interceptor a sharable handler that sees each datagram before the node does, such as one
 *     that emulates lossy links
 * @param radios the interfaces on which the node finds its own way, if it has no {@code to}
 * @param monitors the monitor interfaces on which it overhears what is sent to others
 * @param emulatedHost what the node is told of its host in place of the truth, in a testbed
 */
public record SocketSettings(
    @Nullable InetSocketAddress listen,
    @Nullable InetAddress group,
    List<InetSocketAddress> to,
    int sendPort,
    @Nullable String interfaceName,
    @Nullable ChannelHandler interceptor,
    List<String> radios,
    List<String> monitors,
    @Nullable LocalHost emulatedHost) {
  public static final int DEFAULT_PORT = 7700;

  private static final int MAX_DESTINATIONS = 8;

  /** Checks the settings. To listen on a group's address is to join that group. */
  public SocketSettings {
    to = List.copyOf(to);
    radios = List.copyOf(radios);
    monitors = monitors.stream().distinct().toList();
    if (to.size() > MAX_DESTINATIONS) {
      throw new BadInputException("a node sends to at most " + MAX_DESTINATIONS + " addresses");
    }
    if (sendPort < 0 || sendPort > 0xFFFF) {
      throw new BadInputException(sendPort + " is not a port from 0 to 65535");
    }
    if (listen != null && listen.isUnresolved()) {
      throw Interfaces.unresolved(listen.getHostString());
    }
    if (listen != null && group == null && listen.getAddress().isMulticastAddress()) {
      group = listen.getAddress();
      listen = new InetSocketAddress(listen.getPort());
    }
    if (group != null && !group.isMulticastAddress()) {
      throw new BadInputException(
          group.getHostAddress() + " is no multicast group; try one such as 239.77.0.1");
    }
    if (group != null && listen != null && !listen.getAddress().isAnyLocalAddress()) {
      throw new BadInputException(
          "a socket bound to one address hears no multicast; give --listen only a port,"
              + " and choose with --interface");
    }
    if (listen != null && sendPort != 0 && sendPort == listen.getPort()) {
      throw new BadInputException(
          "--port " + sendPort + " is the port that this node listens on; send from another");
    }
  }

  /** Settings that send from any free port. */
  public SocketSettings(
      @Nullable InetSocketAddress listen,
      @Nullable InetAddress group,
      List<InetSocketAddress> to,
      @Nullable String interfaceName,
      @Nullable ChannelHandler interceptor) {
    this(listen, group, to, 0, interfaceName, interceptor, List.of(), List.of(), null);
  }

  /** Those of a source, which finds its way on {@code interfaces} if it has no {@code to}. */
  public static SocketSettings ofSource(
      List<InetSocketAddress> to,
      int sendPort,
      List<String> interfaces,
      @Nullable ChannelHandler interceptor) {
    var byHand =
        new SocketSettings(
            null,
            null,
            to,
            sendPort,
            multicastInterface(to, interfaces),
            interceptor,
            List.of(),
            List.of(),
            null);
    // It has one socket for all its neighbours, like a relay.
    return to.isEmpty()
        ? new SocketSettings(
            new InetSocketAddress(sendPort),
            null,
            to,
            0,
            null,
            interceptor,
            interfaces,
            List.of(),
            null)
        : byHand;
  }

  /** The same for a relay. */
  public static SocketSettings ofRelay(
      InetSocketAddress listen,
      @Nullable InetAddress group,
      List<InetSocketAddress> to,
      int sendPort,
      List<String> interfaces,
      @Nullable ChannelHandler interceptor) {
    String multicast = multicastInterface(to, interfaces);
    boolean usual =
        listen.getPort() == DEFAULT_PORT
            && !listen.isUnresolved()
            && listen.getAddress().isAnyLocalAddress()
            && group == null
            && sendPort == 0;
    if (to.isEmpty() && !usual) {
      throw new BadInputException(
          "nodes find each other on port "
              + DEFAULT_PORT
              + " alone, so --listen, --group and --port need --to");
    }
    return new SocketSettings(
        listen,
        group,
        to,
        sendPort,
        multicast,
        interceptor,
        to.isEmpty() ? interfaces : List.of(),
        List.of(),
        null);
  }

  /** Those of a node that finds its way on an emulated radio. */
  public static SocketSettings onEmulatedRadio(InetSocketAddress listen, Radio radio) {
    return new SocketSettings(
        listen,
        null,
        List.of(),
        0,
        null,
        null,
        List.of(),
        List.of(),
        new RadioHost(List.of(radio), false));
  }

  /** With {@code to}, the last of the interfaces is the one for multicast. */
  private static @Nullable String multicastInterface(
      List<InetSocketAddress> to, List<String> interfaces) {
    if (to.isEmpty() && interfaces.isEmpty()) {
      throw new BadInputException(
          "give --interface to find the way on that radio, or --to with an address");
    }
    return to.isEmpty() || interfaces.isEmpty() ? null : interfaces.get(interfaces.size() - 1);
  }

  boolean isForSink() {
    return to.isEmpty() && radios.isEmpty() && emulatedHost == null;
  }

  public SocketSettings withMonitors(List<String> monitors) {
    return new SocketSettings(
        listen, group, to, sendPort, interfaceName, interceptor, radios, monitors, emulatedHost);
  }

  /** Those that the user has named, for whatever purpose. */
  List<String> namedInterfaces() {
    return interfaceName == null ? radios : List.of(interfaceName);
  }

  /** A warning, if the node will not hear something that its user is likely to send it. */
  Optional<String> listenWarning() {
    if (listen == null) {
      return Optional.empty();
    }
    InetAddress address = listen.getAddress();
    String host = listen.getHostString();
    String number = NetUtil.toAddressString(address);
    if (address.isAnyLocalAddress()) {
      return interfaceName != null && group == null && to.isEmpty() && monitors.isEmpty()
          ? Optional.of("--interface joins no multicast group; name one with --group")
          : Optional.empty();
    }
    if (!address.isLoopbackAddress()) {
      return Optional.of(
          "listening on %s alone, so deaf to broadcast and multicast; to hear them, give --listen only a port"
              .formatted(number));
    }
    // Debian gives a host's own name the address 127.0.1.1.
    return host.contains("localhost") || host.equals(address.getHostAddress())
        ? Optional.empty()
        : Optional.of(
            "%s is %s here, which no other host can reach; give --listen only a port"
                .formatted(host, number));
  }
}
