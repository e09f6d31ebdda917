package batsnet.internal.udp;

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

/** Keeps a socket in its multicast groups while interfaces come and go. */
final class Memberships {
  private static final Logger LOG = LoggerFactory.getLogger(Memberships.class);

  /**
   * Every host is in these groups, and the second is IPv6's only broadcast. Yet a socket of Java's
   * or Netty's hears them only once it has joined.
   */
  private static final List<InetAddress> ALL_HOSTS =
      List.of(
          NetUtil.createInetAddressFromIpAddressString("224.0.0.1"),
          NetUtil.createInetAddressFromIpAddressString("ff02::1"));

  /** By the interface's index: a membership outlives a flap, but not the interface. */
  private record Membership(InetAddress group, int interfaceIndex) {}

  private final @Nullable InetAddress group;
  private final @Nullable String interfaceName;
  private final Set<Membership> joined = new HashSet<>();
  private final ConditionLog condition = new ConditionLog(LOG);
  private boolean holdsDeadMembership;

  /** With no group, it joins those of all hosts. */
  Memberships(@Nullable InetAddress group, @Nullable String interfaceName) {
    this.group = group;
    this.interfaceName = interfaceName;
  }

  /**
   * Whether there is a group to join, and the socket is unfit for it. A membership on a vanished
   * interface cannot be left, and Linux allows a socket only 20.
   */
  boolean needNewSocket() {
    holdsDeadMembership |= joined.removeIf(each -> !Interfaces.exists(each.interfaceIndex()));
    return holdsDeadMembership
        && (group == null ? ALL_HOSTS : List.of(group))
            .stream().anyMatch(each -> !notJoined(each).isEmpty());
  }

  /** Starts again, for a new socket. */
  void forget() {
    joined.clear();
    holdsDeadMembership = false;
  }

  /** Joins on each interface that has appeared, which may block. */
  void refresh(DatagramChannel socket) {
    if (group == null) {
      // Nobody asked for these, so a refusal is no news.
      ALL_HOSTS.forEach(each -> notJoined(each).forEach(via -> join(socket, each, via)));
    } else if (Interfaces.forGroup(group, interfaceName).isEmpty()) {
      condition.report(
          "waiting for %s to be up with an address, to join %s"
              .formatted(interfaceName == null ? "an interface" : interfaceName, name(group)));
    } else {
      joinAndReport(socket, group);
    }
  }

  private void joinAndReport(DatagramChannel socket, InetAddress group) {
    List<NetworkInterface> fresh = notJoined(group);
    String refusal = null;
    for (NetworkInterface via : fresh) {
      Throwable failure = join(socket, group, via);
      String what = name(group) + " on " + via.getName();
      if (failure == null) {
        LOG.info("joined {}", what);
      } else {
        refusal = "cannot join " + what + ": " + Sockets.describe(failure);
      }
    }
    if (refusal != null) {
      condition.report(refusal);
    } else if (fresh.isEmpty()) {
      condition.clear("hearing " + name(group) + " again");
    } else {
      condition.forget();
    }
  }

  private List<NetworkInterface> notJoined(InetAddress wanted) {
    return Interfaces.forGroup(wanted, group == null ? null : interfaceName).stream()
        .filter(via -> !joined.contains(new Membership(wanted, via.getIndex())))
        .toList();
  }

  /** Returns the reason if it fails. */
  private @Nullable Throwable join(
      DatagramChannel socket, InetAddress group, NetworkInterface via) {
    Throwable failure =
        socket.joinGroup(new InetSocketAddress(group, 0), via).awaitUninterruptibly().cause();
    if (failure == null) {
      joined.add(new Membership(group, via.getIndex()));
    }
    return failure;
  }

  private static String name(InetAddress group) {
    return NetUtil.toAddressString(group);
  }
}
