package batsnet.internal.udp;

import batsnet.core.BadInputException;
import batsnet.internal.transport.Peers;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One {@code --to} address, followed as its name resolves elsewhere and its interface changes. Each
 * has a socket of its own, so that packets queued for a dead neighbour hold up no other.
 */
final class Destination {
  private static final Logger LOG = LoggerFactory.getLogger(Destination.class);

  private static final InetAddress LIMITED_BROADCAST =
      NetUtil.createInetAddressFromIpAddressString("255.255.255.255");

  /** A way to the destination that works, as far as this host can tell. */
  record Egress(
      DatagramChannel channel, InetSocketAddress address, int mtu, String interfaceName) {}

  private final InetSocketAddress configured;
  private final @Nullable String interfaceName;
  private final int copies;
  private final int port;
  private final Sockets sockets;
  private final ChannelHandler handler;
  private final ConditionLog condition = new ConditionLog(LOG);
  private @Nullable DatagramChannel channel;
  private @Nullable InetAddress boundTo;
  private volatile @Nullable Egress egress;

  Destination(
      InetSocketAddress configured,
      SocketSettings settings,
      Sockets sockets,
      ChannelHandler handler) {
    this.configured = configured;
    this.interfaceName = settings.interfaceName();
    this.copies = settings.to().size();
    this.port = settings.sendPort();
    this.sockets = sockets;
    this.handler = handler;
  }

  /** The address as it was given, which may be unresolved. */
  InetSocketAddress configured() {
    return configured;
  }

  /** The last route that was found; any thread may ask. */
  @Nullable Egress egress() {
    return egress;
  }

  /** Looks the destination up again, which may block. */
  void refresh(long bitsPerSecond) {
    InetSocketAddress address = resolve();
    if (address.isUnresolved()) {
      boolean scoped = configured.getHostString().contains("%");
      complain(scoped ? "its interface is not up with an address" : "its name does not resolve");
      return;
    }
    boolean multicast = address.getAddress().isMulticastAddress();
    boolean onAnyLink = multicast || address.getAddress().equals(LIMITED_BROADCAST);
    boolean chosen = interfaceName != null && onAnyLink;
    Optional<NetworkInterface> via =
        chosen
            ? Interfaces.forGroup(address.getAddress(), interfaceName).stream().findFirst()
            : Interfaces.toward(address);
    if (chosen && via.isEmpty()) {
      complain(interfaceName + " is not up with an address");
      return;
    }
    try {
      DatagramChannel socket =
          channelOn(localAddress(address.getAddress(), chosen ? via.get() : null));
      socket.config().setSendBufferSize(sendBufferBytes(bitsPerSecond) / copies);
      if (chosen && multicast) {
        socket.config().setNetworkInterface(via.get());
      }
      int mtu = via.map(Interfaces::mtu).orElse(Integer.MAX_VALUE);
      egress = new Egress(socket, address, mtu, via.map(NetworkInterface::getName).orElse(""));
    } catch (BadInputException | ChannelException e) {
      complain(Sockets.describe(e));
      return;
    }
    if (via.isEmpty()) {
      complain("no route leads there" + (onAnyLink ? "; choose a way with --interface" : ""));
    } else {
      condition.clear("sending to " + Peers.name(configured) + " on " + via.get().getName());
    }
  }

  private InetSocketAddress resolve() {
    InetSocketAddress fresh =
        new InetSocketAddress(configured.getHostString(), configured.getPort());
    return fresh.isUnresolved() && egress == null ? configured : fresh;
  }

  private static InetAddress localAddress(InetAddress remote, @Nullable NetworkInterface chosen) {
    if (chosen != null && remote.equals(LIMITED_BROADCAST)) {
      // Linux sends this broadcast on the interface that has the socket's address.
      return chosen
          .inetAddresses()
          .filter(Inet4Address.class::isInstance)
          .findFirst()
          .orElseThrow();
    }
    if (remote.isLoopbackAddress()) {
      return remote instanceof Inet4Address ? NetUtil.LOCALHOST4 : NetUtil.LOCALHOST6;
    }
    return Peers.wildcard(remote, 0).getAddress();
  }

  private DatagramChannel channelOn(InetAddress local) {
    if (channel != null && local.equals(boundTo)) {
      return channel;
    }
    if (channel != null) {
      channel.close().awaitUninterruptibly();
      channel = null;
    }
    Binding binding = port == 0 ? Binding.EXCLUSIVE : Binding.SHARED;
    channel = sockets.open(new InetSocketAddress(local, port), binding, handler);
    boundTo = local;
    return channel;
  }

  /**
   * For all copies together: 4 ms of traffic at the node's cap, within 16 to 256 KB, so a node with
   * no cap gets the most. It is kept small so that a slow link fills the socket, which the node
   * notices, before it overflows the interface's queue, which would pass for loss.
   */
  private static int sendBufferBytes(long bitsPerSecond) {
    return (int) Math.max(16 << 10, Math.min(256 << 10, bitsPerSecond / 8 / 250));
  }

  private void complain(String why) {
    condition.report("cannot reach " + Peers.name(configured) + " yet: " + why);
  }
}
