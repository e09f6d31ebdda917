package batsnet.internal.udp;

import batsnet.core.BadInputException;
import batsnet.internal.transport.Peers;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DatagramChannel;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The socket that a node listens on, kept in its multicast group while interfaces come and go. */
final class Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Listener.class);

  private final @Nullable InetAddress group;
  private final @Nullable String interfaceName;
  private final Sockets sockets;
  private final UdpDriver driver;
  private final InetSocketAddress address;
  private final ConditionLog condition = new ConditionLog(LOG);
  private DatagramChannel channel;
  private boolean holdsDeadMembership;

  /** By index: a membership outlives a flap, but not the interface. */
  private final Set<Integer> joined = new HashSet<>();

  /** Binds at once, and throws {@link BadInputException} if it cannot. */
  Listener(InetSocketAddress wanted, SocketSettings addresses, Sockets sockets, UdpDriver driver) {
    this.group = addresses.group();
    this.interfaceName = addresses.interfaceName();
    this.sockets = sockets;
    this.driver = driver;
    this.channel = open(group == null ? wanted : Peers.wildcard(group, wanted.getPort()));
    this.address = channel.localAddress();
  }

  /** With the port that it got; any thread may ask. */
  InetSocketAddress address() {
    return address;
  }

  /** Looks at the interfaces again, which may block. */
  void refresh() {
    if (group == null) {
      return;
    }
    holdsDeadMembership |= joined.removeIf(index -> !Interfaces.exists(index));
    List<NetworkInterface> usable = Interfaces.forGroup(group, interfaceName);
    List<NetworkInterface> fresh =
        usable.stream().filter(each -> !joined.contains(each.getIndex())).toList();
    if (usable.isEmpty()) {
      condition.report(
          "waiting for %s to be up with an address, to join %s"
              .formatted(interfaceName == null ? "an interface" : interfaceName, name(group)));
    } else if (fresh.isEmpty()) {
      condition.clear("hearing " + name(group) + " again");
    } else if (holdsDeadMembership) {
      rejoin(group, usable);
    } else {
      join(group, fresh);
    }
  }

  /**
   * A membership on a vanished interface cannot be left, and Linux allows a socket only 20. So a
   * radio that is plugged in anew gets a new socket.
   */
  private void rejoin(InetAddress group, List<NetworkInterface> usable) {
    sockets.release(channel);
    joined.clear();
    try {
      channel = open(address);
      holdsDeadMembership = false;
      join(group, usable);
    } catch (BadInputException portTaken) {
      condition.report(String.valueOf(portTaken.getMessage()));
    }
  }

  private void join(InetAddress group, List<NetworkInterface> interfaces) {
    InetSocketAddress target = new InetSocketAddress(group, address.getPort());
    String refusal = null;
    for (NetworkInterface each : interfaces) {
      Throwable failure = channel.joinGroup(target, each).awaitUninterruptibly().cause();
      String what = name(group) + " on " + each.getName();
      if (failure == null) {
        joined.add(each.getIndex());
        LOG.info("joined {}", what);
      } else {
        refusal = "cannot join " + what + ": " + Sockets.describe(failure);
      }
    }
    if (refusal == null) {
      condition.forget();
    } else {
      condition.report(refusal);
    }
  }

  private DatagramChannel open(InetSocketAddress local) {
    boolean bothFamilies = group == null && local.getAddress().isAnyLocalAddress();
    InetAddress family = bothFamilies ? null : local.getAddress();
    return sockets.open(local, family, interfaceName != null, new Introduction(driver));
  }

  /** Hands the socket to the driver before the first packet, which may need a reply, is read. */
  private static final class Introduction extends ChannelInboundHandlerAdapter {
    private final UdpDriver driver;

    Introduction(UdpDriver driver) {
      this.driver = driver;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      driver.listenOn((DatagramChannel) context.channel());
      context.pipeline().replace(this, null, driver);
    }
  }

  private static String name(InetAddress group) {
    return NetUtil.toAddressString(group);
  }
}
