package batsnet.internal.udp;

import batsnet.core.BadInputException;
import batsnet.internal.transport.Peers;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelHandler;
import io.netty.channel.socket.DatagramChannel;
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

  /** A way to the destination that works, as far as this host can tell. */
  record Egress(
      DatagramChannel channel, InetSocketAddress address, int mtu, String interfaceName) {}

  private final InetSocketAddress configured;
  private final @Nullable String interfaceName;
  private final int copies;
  private final Sockets sockets;
  private final ChannelHandler handler;
  private final ConditionLog condition = new ConditionLog(LOG);
  private @Nullable DatagramChannel channel;
  private volatile @Nullable Egress egress;

  Destination(
      InetSocketAddress configured,
      SocketSettings addresses,
      Sockets sockets,
      ChannelHandler handler) {
    this.configured = configured;
    this.interfaceName = addresses.interfaceName();
    this.copies = addresses.to().size();
    this.sockets = sockets;
    this.handler = handler;
  }

  /** The last route that was found; any thread may ask. */
  @Nullable Egress egress() {
    return egress;
  }

  /** Looks the destination up again, which may block. */
  void refresh(long bitsPerSecond) {
    InetSocketAddress address = resolve();
    if (address.isUnresolved()) {
      complain("its name does not resolve");
      return;
    }
    boolean multicast = address.getAddress().isMulticastAddress();
    boolean chosen = interfaceName != null && multicast;
    Optional<NetworkInterface> via =
        chosen
            ? Interfaces.forGroup(address.getAddress(), interfaceName).stream().findFirst()
            : Interfaces.toward(address);
    if (chosen && via.isEmpty()) {
      complain(interfaceName + " is not up with an address");
      return;
    }
    try {
      DatagramChannel socket = channelFor(address.getAddress());
      socket.config().setSendBufferSize(sendBufferBytes(bitsPerSecond) / copies);
      if (chosen) {
        socket.config().setNetworkInterface(via.get());
      }
      int mtu = via.map(Interfaces::mtu).orElse(Integer.MAX_VALUE);
      egress = new Egress(socket, address, mtu, via.map(NetworkInterface::getName).orElse(""));
    } catch (BadInputException | ChannelException e) {
      complain(Sockets.describe(e));
      return;
    }
    if (via.isEmpty()) {
      complain("no route leads there" + (multicast ? "; choose a way with --interface" : ""));
    } else {
      condition.clear("sending to " + Peers.name(configured) + " on " + via.get().getName());
    }
  }

  private InetSocketAddress resolve() {
    InetSocketAddress fresh =
        new InetSocketAddress(configured.getHostString(), configured.getPort());
    return fresh.isUnresolved() && egress == null ? configured : fresh;
  }

  private DatagramChannel channelFor(InetAddress address) {
    Egress old = egress;
    if (channel != null && old != null && isSameKind(old.address().getAddress(), address)) {
      return channel;
    }
    if (channel != null) {
      channel.close().awaitUninterruptibly();
      channel = null;
    }
    String loopback = address instanceof Inet4Address ? "127.0.0.1" : "::1";
    InetSocketAddress local =
        address.isLoopbackAddress()
            ? new InetSocketAddress(loopback, 0)
            : Peers.wildcard(address, 0);
    channel = sockets.open(local, address, false, handler);
    return channel;
  }

  private static boolean isSameKind(InetAddress one, InetAddress other) {
    return one.getClass() == other.getClass()
        && one.isLoopbackAddress() == other.isLoopbackAddress();
  }

  /**
   * About 4 ms of traffic, for all copies together. A slow link then fills the socket, which the
   * node notices, before it overflows the interface's queue, which would pass for loss.
   */
  private static int sendBufferBytes(long bitsPerSecond) {
    return (int) Math.max(16 << 10, Math.min(256 << 10, bitsPerSecond / 8 / 250));
  }

  private void complain(String why) {
    condition.report("cannot reach " + Peers.name(configured) + " yet: " + why);
  }
}
