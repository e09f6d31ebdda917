package batsnet.internal.benchmark;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;

/** A Netty socket on loopback that reads with {@code recvmmsg}, and shares no code with a node. */
final class PlainSocket implements AutoCloseable {
  static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  private static final int DATAGRAM_BYTES = 2048;
  private static final int READ_BATCH = 32;

  private final MultiThreadIoEventLoopGroup group =
      new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
  private final Channel channel;

  PlainSocket(ChannelHandler handler) {
    channel =
        new Bootstrap()
            .group(group)
            .channel(EpollDatagramChannel.class)
            .option(ChannelOption.SO_RCVBUF, 4 << 20)
            .option(EpollChannelOption.MAX_DATAGRAM_PAYLOAD_SIZE, DATAGRAM_BYTES)
            .option(
                ChannelOption.RECVBUF_ALLOCATOR,
                new FixedRecvByteBufAllocator(READ_BATCH * DATAGRAM_BYTES)
                    .maxMessagesPerRead(READ_BATCH))
            .handler(handler)
            .bind(ANY_PORT)
            .syncUninterruptibly()
            .channel();
  }

  Channel channel() {
    return channel;
  }

  InetSocketAddress address() {
    return (InetSocketAddress) channel.localAddress();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A void promise reports through the pipeline.
  void write(DatagramPacket datagram) {
    channel.write(datagram, channel.voidPromise());
  }

  @Override
  public void close() {
    group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }
}
