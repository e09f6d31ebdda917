package batsnet.internal.udp;

import batsnet.core.BadInputException;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DatagramChannel;
import java.net.InetSocketAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The port that a node listens on, kept open to all that may be sent there as interfaces change.
 */
final class Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Listener.class);

  private final Sockets sockets;
  private final UdpDriver driver;
  private final InetSocketAddress address;
  private final Memberships memberships;
  private final AddressSockets addressSockets;
  private final ConditionLog condition = new ConditionLog(LOG);
  private DatagramChannel channel;

  /** Binds at once, and throws {@link BadInputException} if it cannot. */
  Listener(InetSocketAddress wanted, SocketSettings settings, Sockets sockets, UdpDriver driver) {
    this.sockets = sockets;
    this.driver = driver;
    Binding binding = settings.interfaceName() == null ? Binding.EXCLUSIVE : Binding.EARLY;
    this.channel = sockets.listen(wanted, binding, new Introduction(driver));
    this.address = channel.localAddress();
    this.memberships = new Memberships(settings.group(), settings.interfaceName());
    this.addressSockets =
        new AddressSockets(address.getPort(), settings.isForSink(), sockets, driver);
    if (isWildcard()) {
      // Only now, so that a second node still finds the port taken.
      Sockets.share(channel);
    }
  }

  /** With the port that it got; any thread may ask. */
  InetSocketAddress address() {
    return address;
  }

  /** Looks at the interfaces again, which may block. */
  void refresh() {
    if (!isWildcard()) {
      return;
    }
    if (memberships.needNewSocket()) {
      replaceSocket();
    }
    memberships.refresh(channel);
    addressSockets.refresh();
  }

  private boolean isWildcard() {
    return address.getAddress().isAnyLocalAddress();
  }

  /** The new socket opens before the old one closes, so the port is never shut. */
  private void replaceSocket() {
    DatagramChannel old = channel;
    try {
      channel = sockets.listen(address, Binding.SHARED, new Introduction(driver));
      old.close().awaitUninterruptibly();
      memberships.forget();
      condition.forget();
    } catch (BadInputException refused) {
      condition.report(String.valueOf(refused.getMessage()));
    }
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
}
