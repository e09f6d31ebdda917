package batsnet.internal.udp;

import batsnet.core.BadInputException;
import batsnet.internal.transport.Peers;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.IoRegistration;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.unix.UnixChannelOption;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Future;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One event loop and the sockets on it: epoll where Netty has it, else NIO. */
public final class Sockets implements AutoCloseable {
  private static final boolean EPOLL = Epoll.isAvailable();

  private static final ChannelOption<Boolean> REUSE_PORT =
      EPOLL
          ? UnixChannelOption.SO_REUSEPORT
          : NioChannelOption.of(StandardSocketOptions.SO_REUSEPORT);

  /** The kernel grants at most {@code net.core.rmem_max} of this. */
  public static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  /**
   * More than the kernel holds for a neighbour that does not answer ({@code unres_qlen_bytes}), so
   * that replies to a source out of range leave room for those to the relay.
   */
  private static final int SEND_BUFFER_BYTES = 256 << 10;

  /**
   * One arena of 1 MB chunks serves the few packets on their way out. Netty frees an empty chunk
   * that was once a quarter full, so with smaller ones each round would make and clear a new chunk.
   */
  private static final PooledByteBufAllocator BUFFERS =
      new PooledByteBufAllocator(true, 1, 1, 8192, 7, 16, 8, false);

  private final ReadBuffer readBuffer = new ReadBuffer();
  private final MultiThreadIoEventLoopGroup group;
  private final EventLoop loop;
  private final @Nullable ChannelHandler interceptor;

  Sockets(String threadName, @Nullable ChannelHandler interceptor) {
    this.interceptor = interceptor;
    group =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory(threadName, true),
            EPOLL ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
    loop = group.next();
  }

  /** The name of the transport that this machine gets. */
  public static String transport() {
    return EPOLL ? "epoll" : "nio";
  }

  /** Loads Netty's classes and its native library, by making a socket that is never bound. */
  public static void preload() {
    try (Sockets sockets = new Sockets("batsnet-preload", null)) {
      sockets.loop.register(newChannel(null)).awaitUninterruptibly();
      BUFFERS.directBuffer().release();
    } catch (ChannelException | IllegalStateException cannotOpen) {
      // A node's own socket will fail alike, and say why.
    }
  }

  /** Whether one write can carry many datagrams (GSO). */
  static boolean canSegment() {
    return EPOLL && EpollDatagramChannel.isSegmentedDatagramPacketSupported();
  }

  ReadBuffer readBuffer() {
    return readBuffer;
  }

  EventLoop loop() {
    return loop;
  }

  /** Binds a socket of the address's own family; not for use on the event loop. */
  DatagramChannel open(InetSocketAddress local, Binding binding, ChannelHandler handler) {
    return bind(local, local.getAddress(), binding, handler);
  }

  /** The same, but a wildcard address stands for both IPv4 and IPv6. */
  DatagramChannel listen(InetSocketAddress local, Binding binding, ChannelHandler handler) {
    InetAddress address = local.getAddress();
    return bind(local, address.isAnyLocalAddress() ? null : address, binding, handler);
  }

  /** Has the loop serve a descriptor that is no channel, and close it at the end. Needs epoll. */
  void watch(EpollIoHandle handle, EpollIoOps events) {
    IoRegistration registration = group.next().register(handle).syncUninterruptibly().getNow();
    loop.submit(() -> registration.submit(events)).syncUninterruptibly();
  }

  /** Lets {@link Binding#SHARED} sockets have this one's port too, where the system can. */
  static void share(DatagramChannel channel) {
    channel.config().setOption(REUSE_PORT, true);
  }

  /** Throws {@link BadInputException} if some socket has the port, even one that would share it. */
  void requireFree(int port) {
    var address = new InetSocketAddress(port);
    listen(address, Binding.EXCLUSIVE, new ChannelInboundHandlerAdapter())
        .close()
        .awaitUninterruptibly();
    // NIO keeps the descriptor until its selector has run again.
    loop.schedule(() -> {}, EPOLL ? 0 : 10, TimeUnit.MILLISECONDS).awaitUninterruptibly();
  }

  /** {@code family} is an address of the one family to use, or null for both. */
  private DatagramChannel bind(
      InetSocketAddress local,
      @Nullable InetAddress family,
      Binding binding,
      ChannelHandler handler) {
    Bootstrap bootstrap =
        new Bootstrap()
            .group(loop)
            .channelFactory(() -> newChannel(family))
            .option(ChannelOption.ALLOCATOR, BUFFERS)
            .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
            .option(ChannelOption.SO_SNDBUF, SEND_BUFFER_BYTES)
            .option(ChannelOption.RECVBUF_ALLOCATOR, readBuffer)
            .handler(pipelineEndingIn(handler));
    if (EPOLL) {
      bootstrap.option(EpollChannelOption.IP_FREEBIND, binding == Binding.EARLY);
    }
    if (binding == Binding.SHARED) {
      bootstrap.option(REUSE_PORT, true);
    }
    ChannelFuture bound = bootstrap.bind(local).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new BadInputException(
          "cannot use UDP " + Peers.name(local) + ": " + describe(bound.cause()));
    }
    // Only sending needs this. Set before binding, it makes Netty warn any user but root.
    bound.channel().config().setOption(ChannelOption.SO_BROADCAST, true);
    if (EPOLL) {
      acceptRuns(bound.channel());
    }
    return (DatagramChannel) bound.channel();
  }

  /** Netty cuts up runs only with {@code recvmsg}, which is why no socket uses {@code recvmmsg}. */
  private static void acceptRuns(Channel channel) {
    try {
      channel.config().setOption(EpollChannelOption.UDP_GRO, true);
    } catch (ChannelException olderThanLinux5) {
      // Each read then yields one datagram.
    }
  }

  /** The system's words for an error, without the call and the number that Netty puts first. */
  static String describe(Throwable error) {
    String message =
        Objects.requireNonNullElse(error.getMessage(), error.getClass().getSimpleName());
    return message.substring(message.lastIndexOf(':') + 1).strip().toLowerCase(Locale.ROOT);
  }

  /** Starts to close every socket, and returns at once. Any thread may call this. */
  Future<?> shutDown() {
    return group.shutdownGracefully(0, 1, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    shutDown().awaitUninterruptibly(2, TimeUnit.SECONDS);
  }

  private ChannelHandler pipelineEndingIn(ChannelHandler handler) {
    return new ChannelInitializer<DatagramChannel>() {
      @Override
      protected void initChannel(DatagramChannel channel) {
        if (interceptor != null) {
          channel.pipeline().addLast(interceptor);
        }
        channel.pipeline().addLast(handler);
      }
    };
  }

  private static DatagramChannel newChannel(@Nullable InetAddress address) {
    if (address == null) {
      return EPOLL ? new EpollDatagramChannel() : new NioDatagramChannel();
    }
    SocketProtocolFamily family =
        address instanceof Inet4Address ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
    return EPOLL ? new EpollDatagramChannel(family) : new NioDatagramChannel(family);
  }
}
