package batsnet.internal.benchmark;

import batsnet.core.Link;
import batsnet.relay.Relay;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import com.sun.management.ThreadMXBean;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * The process under load: a relay, or the plain forwarder. It prints its port, and then for each
 * run its packets per second and the bytes of garbage per packet.
 */
public final class Subject {
  private static final long WARM_UP_MS = 15_000;

  private Subject() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    // Nobody reads this socket: once it is full, the kernel drops what both subjects send.
    try (DatagramSocket sink = new DatagramSocket(PlainSocket.ANY_PORT)) {
      InetSocketAddress to = (InetSocketAddress) sink.getLocalSocketAddress();
      if (args[0].equals("relay")) {
        relay(to);
      } else {
        forwarder(to);
      }
    }
  }

  /** With no loss on its own link, an eager relay sends about one packet for each that it gets. */
  private static void relay(InetSocketAddress to) throws InterruptedException {
    RelaySettings settings = RelaySettings.atRate(100_000_000_000L).withPinnedLoss(Link.RD, 0);
    try (Relay relay =
        Relay.builder().listen(PlainSocket.ANY_PORT).to(to).insecure().start(settings)) {
      measure(
          relay.localAddress(),
          () -> {
            RelayStatus status = relay.status();
            return Math.min(status.packetsReceived(), status.packetsSent());
          });
    }
  }

  private static void forwarder(InetSocketAddress to) throws InterruptedException {
    AtomicLong packets = new AtomicLong();
    var handler =
        new ChannelInboundHandlerAdapter() {
          @Override
          @SuppressWarnings("FutureReturnValueIgnored")
          public void channelRead(ChannelHandlerContext context, Object message) {
            packets.lazySet(packets.get() + 1);
            DatagramPacket onward = new DatagramPacket(((DatagramPacket) message).content(), to);
            context.write(onward, context.voidPromise());
          }

          @Override
          public void channelReadComplete(ChannelHandlerContext context) {
            context.flush();
          }
        };
    try (PlainSocket socket = new PlainSocket(handler)) {
      measure(socket.address(), packets::get);
    }
  }

  private static void measure(InetSocketAddress address, LongSupplier packets)
      throws InterruptedException {
    System.out.println(address.getPort());
    Thread.sleep(WARM_UP_MS);
    for (int run = 0; run < Runs.COUNT; run++) {
      long startPackets = packets.getAsLong();
      long startNs = System.nanoTime();
      long startBytes = allocatedBytes();
      Thread.sleep(Runs.LENGTH_MS);
      double count = (double) (packets.getAsLong() - startPackets);
      double perSecond = count * 1e9 / (System.nanoTime() - startNs);
      System.out.println(perSecond + " " + (allocatedBytes() - startBytes) / count);
    }
  }

  private static long allocatedBytes() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }
}
