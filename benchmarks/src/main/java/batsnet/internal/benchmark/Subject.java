package batsnet.internal.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.core.Link;
import batsnet.relay.Relay;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import com.sun.management.ThreadMXBean;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.DatagramPacket;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * The process under load: a relay, or the plain forwarder. It prints its port. For each line of
 * input it then measures that many milliseconds, and prints its packets per second and its bytes of
 * garbage per packet.
 */
public final class Subject {
  enum Kind {
    RELAY,
    FORWARDER
  }

  private Subject() {}

  /** The arguments are a {@link Kind} and the port of a relay's sink. */
  public static void main(String[] args) throws IOException, InterruptedException {
    if (Kind.valueOf(args[0]) == Kind.RELAY) {
      relay(new InetSocketAddress(PlainSocket.ANY_PORT.getAddress(), Integer.parseInt(args[1])));
      return;
    }
    // The forwarder needs no reports. Nobody reads this socket, so the kernel drops what it sends.
    try (DatagramSocket sink = new DatagramSocket(PlainSocket.ANY_PORT)) {
      forwarder((InetSocketAddress) sink.getLocalSocketAddress());
    }
  }

  /** With no loss on its own link, an eager relay sends about one packet for each that it gets. */
  private static void relay(InetSocketAddress to) throws IOException, InterruptedException {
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

  private static void forwarder(InetSocketAddress to) throws IOException, InterruptedException {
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
      throws IOException, InterruptedException {
    System.out.println(address.getPort());
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      long startPackets = packets.getAsLong();
      long startNs = System.nanoTime();
      long startBytes = allocatedBytes();
      Thread.sleep(Long.parseLong(line));
      double count = (double) (packets.getAsLong() - startPackets);
      System.out.println(count * 1e9 / (System.nanoTime() - startNs));
      System.out.println((allocatedBytes() - startBytes) / count);
    }
  }

  private static long allocatedBytes() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum();
  }
}
