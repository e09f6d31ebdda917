package batsnet.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.transport.Drops;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Probe;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.unix.Errors.NativeIoException;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sockets that refuse what a node writes. A handler in their pipeline plays the kernel's part. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SendFaultTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

  /** Two runs, of which the second is written before the first has failed. */
  private static final int PACKETS = 60;

  /** The errors are EIO, EINVAL and EMSGSIZE. */
  @ParameterizedTest
  @ValueSource(ints = {-5, -22, -90})
  void runsThatCannotBeSegmentedGoAgainSinglyAndAreNoLoss(int error) throws Exception {
    assumeTrue(Sockets.canSegment(), "this host sends no runs");
    var refusal = new RefusalOfRuns(error);
    try (Sockets sockets = new Sockets("test", refusal);
        WorkerThreads workers = new WorkerThreads("test", () -> {}, bug -> {});
        DatagramSocket peer = new DatagramSocket(ANY_PORT)) {
      var settings = new SocketSettings(null, null, List.of(addressOf(peer)), null, null);
      var destination =
          new Destination(addressOf(peer), settings, sockets, new ChannelInboundHandlerAdapter());
      destination.refresh(Transmitter.NO_CAP);
      Drops drops = new NodeContext(new SplittableRandom(1), workers, 0).drops();
      var queue = new SendQueue(destination, drops);

      for (int round = 0; round < 2; round++) {
        sockets.loop().submit(() -> sendRound(queue)).sync();
        for (long number = 0; number < PACKETS; number++) {
          assertThat(Probe.read(receive(peer)).value()).isEqualTo(number);
        }
      }

      assertThat(sockets.loop().submit(drops::snapshot).get()).containsEntry("send_failed", 0L);
      assertThat(refusal.runs).as("runs that were tried").isEqualTo(2);
    }
  }

  @Test
  void aFullSocketTowardTheSinkHoldsUpNoReplyOnAnother() throws Exception {
    var jam = new JamOfFirstSocket();
    try (DatagramSocket next = new DatagramSocket(ANY_PORT);
        DatagramSocket previous = new DatagramSocket(ANY_PORT)) {
      var settings = new SocketSettings(ANY_PORT, null, List.of(addressOf(next)), null, jam);
      try (var node =
          UdpEndpoint.start(
              settings, Counter.KEY.hopKey(), 0, context -> new Counter(context, 1_000_000))) {
        jam.socket.join();

        node.tell(counter -> counter.answerDue = addressOf(previous));

        assertThat(Probe.read(receive(previous)).kind()).isEqualTo(Probe.Kind.ECHO);
        assertThat(node.ask(counter -> counter.context.drops().snapshot()).values())
            .containsOnly(0L);
      }
    }
  }

  private static void sendRound(SendQueue queue) {
    queue.begin(true, 0);
    Packet packet = new Packet();
    for (int number = 0; number < PACKETS; number++) {
      new Probe(Probe.Kind.ECHO, number).write(packet, 1, Counter.KEY);
      queue.add(packet);
    }
    queue.flush();
  }

  private static Packet receive(DatagramSocket socket) throws IOException {
    Packet packet = new Packet();
    var datagram = new DatagramPacket(packet.bytes(), packet.bytes().length);
    socket.receive(datagram);
    packet.setLength(datagram.getLength());
    return packet;
  }

  private static InetSocketAddress addressOf(DatagramSocket socket) {
    return (InetSocketAddress) socket.getLocalSocketAddress();
  }

  /** Fails each run, but as the kernel does, not before the round has been flushed. */
  private static final class RefusalOfRuns extends ChannelOutboundHandlerAdapter {
    private final int error;
    private volatile int runs;

    RefusalOfRuns(int error) {
      this.error = error;
    }

    @Override
    @SuppressWarnings({"FutureReturnValueIgnored", "NonAtomicVolatileUpdate"}) // One thread writes.
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
      if (message instanceof SegmentedDatagramPacket run) {
        runs++;
        run.release();
        context.executor().execute(() -> promise.setFailure(new NativeIoException("send", error)));
      } else {
        context.write(message, promise);
      }
    }
  }

  /** Lets nothing leave by the first socket that is written to. */
  @ChannelHandler.Sharable
  private static final class JamOfFirstSocket extends ChannelOutboundHandlerAdapter {
    private final CompletableFuture<Channel> socket = new CompletableFuture<>();

    @Override
    public void flush(ChannelHandlerContext context) {
      socket.complete(context.channel());
      if (!context.channel().equals(socket.join())) {
        context.flush();
      }
    }
  }
}
