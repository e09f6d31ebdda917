package batsnet.internal.http;

import batsnet.core.BadInputException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Serves a few routes from one thread, which does not keep the JVM alive. */
public final class HttpServer implements AutoCloseable {
  /** Enough for about ten browsers, each of which opens up to six connections. */
  static final int MAX_CONNECTIONS = 64;

  static final int MAX_BODY_BYTES = 4096;

  /** Room for the cookies that other servers on the same host have left in the browser. */
  static final int MAX_HEADER_BYTES = 16_384;

  /** The time that a client has for each request, idling included. */
  static final Duration REQUEST_TIMEOUT = Duration.ofSeconds(30);

  private static final int READ_BYTES = 2048;

  private final EventLoopGroup thread =
      new MultiThreadIoEventLoopGroup(
          1, new DefaultThreadFactory("batsnet-http", true), NioIoHandler.newFactory());
  private final InetSocketAddress address;

  /**
   * Listens at once.
   *
   * @param token what a client must send to make changes; see {@link Access}
   * @param routes by path
   * @throws BadInputException if the address cannot be used
   */
  public HttpServer(
      InetSocketAddress wanted, @Nullable String token, Map<String, Resource> routes) {
    SocketProtocolFamily family =
        wanted.getAddress() instanceof Inet4Address
            ? SocketProtocolFamily.INET
            : SocketProtocolFamily.INET6;
    ChannelFuture bound =
        new ServerBootstrap()
            .group(thread)
            .channelFactory(() -> new NioServerSocketChannel(SelectorProvider.provider(), family))
            // A pool would cost megabytes of resident memory, to serve a request a second.
            .childOption(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
            .childOption(ChannelOption.RECVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(READ_BYTES))
            .childHandler(pipeline(new ResourceHandler(new Guard(wanted, token), routes)))
            .bind(wanted)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      String cause = String.valueOf(bound.cause().getMessage()).toLowerCase(Locale.ROOT);
      throw new BadInputException(
          "cannot serve HTTP on " + NetUtil.toSocketAddressString(wanted) + ": " + cause);
    }
    address = (InetSocketAddress) bound.channel().localAddress();
  }

  /** The address that the server listens on, with the port that it got. */
  public InetSocketAddress address() {
    return address;
  }

  /** Runs {@code task} on the routes' thread, now and then after each pause, until it throws. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing the server cancels it.
  public void repeat(Duration pause, Runnable task) {
    thread.scheduleWithFixedDelay(task, 0, pause.toNanos(), TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    thread.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }

  private static ChannelInitializer<Channel> pipeline(ResourceHandler router) {
    Set<Channel> open = new LinkedHashSet<>();
    return new ChannelInitializer<>() {
      @Override
      protected void initChannel(Channel channel) {
        channel
            .pipeline()
            .addLast(
                new HttpServerCodec(new HttpDecoderConfig().setMaxHeaderSize(MAX_HEADER_BYTES)))
            .addLast(new HttpServerKeepAliveHandler())
            .addLast(new HttpObjectAggregator(MAX_BODY_BYTES, true))
            .addLast(new Connection(router, open));
      }
    };
  }
}
