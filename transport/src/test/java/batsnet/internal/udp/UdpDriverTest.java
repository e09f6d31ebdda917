package batsnet.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Packet;
import io.netty.channel.socket.DatagramChannel;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UdpDriverTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

  private final SplittableRandom random = new SplittableRandom(1);
  private final Sockets sockets = new Sockets("test", null);
  private final WorkerThreads workers = new WorkerThreads("test", () -> {}, bug -> {});
  private final Endpoint<Counter> sink = endpoint(0);
  private final UdpDriver driver = new UdpDriver(sink, sockets, workers, bug -> {});
  private final DatagramChannel listener = sockets.open(ANY_PORT, Binding.EXCLUSIVE, driver);

  @AfterEach
  void closeAll() {
    driver.stop();
    sockets.close();
    workers.close();
  }

  @Test
  void datagramsThatAreNoPacketsLeaveAPeerItsReplyPath() throws Exception {
    listen();
    InetSocketAddress asked = sockets.open(ANY_PORT, Binding.EXCLUSIVE, driver).localAddress();
    try (DatagramSocket peer = new DatagramSocket(ANY_PORT)) {
      Packet packet = Objects.requireNonNull(endpoint(1).poll()).packet();
      peer.send(new DatagramPacket(packet.bytes(), packet.length(), asked));
      sink.node().heard.take();
      Set<Integer> ports = new HashSet<>();
      for (int sent = 1; ports.size() < 300; sent++) {
        ports.add(sendNoise(asked, 1));
        awaitDrops(sent);
      }

      sockets
          .loop()
          .execute(
              () -> {
                sink.node().answerDue = (InetSocketAddress) peer.getLocalSocketAddress();
                driver.turn();
              });

      var reply = new DatagramPacket(new byte[1], 1);
      peer.receive(reply);
      assertThat(reply.getSocketAddress()).isEqualTo(asked);
    }
  }

  @Test
  void aNewListenerDoesNotCountOldOverflowsAgain() throws Exception {
    assumeTrue(Files.exists(Path.of("/proc/self/net/udp")), "this host has no /proc");
    listener.config().setReceiveBufferSize(64 << 10);
    listen();
    onLoop(() -> sendNoise(listener.localAddress(), 1000));
    awaitDrops(1000);
    long overflows = dropped(DropReason.SOCKET_OVERFLOW);
    assertThat(overflows).isPositive();

    listen();
    // The driver looks at the count again after a pause and a long run of reads.
    Thread.sleep(100);
    onLoop(() -> sendNoise(listener.localAddress(), 40));
    awaitDrops(1040);

    assertThat(dropped(DropReason.SOCKET_OVERFLOW)).isEqualTo(overflows);
  }

  private Endpoint<Counter> endpoint(int packets) {
    var context = new NodeContext(random, workers, System.nanoTime());
    return new Endpoint<>(context, Counter.KEY.hopKey(), new Counter(context, packets));
  }

  private void listen() throws InterruptedException {
    sockets.loop().submit(() -> driver.listenOn(listener)).sync();
  }

  /** Returns the port that it came from. */
  private static int sendNoise(InetSocketAddress to, int datagrams) throws IOException {
    try (DatagramSocket socket = new DatagramSocket(ANY_PORT)) {
      for (int i = 0; i < datagrams; i++) {
        socket.send(new DatagramPacket(new byte[1], 1, to));
      }
      return socket.getLocalPort();
    }
  }

  private void awaitDrops(long total) throws Exception {
    while (dropped(DropReason.FOREIGN) + dropped(DropReason.SOCKET_OVERFLOW) < total) {
      Thread.sleep(1);
    }
  }

  private long dropped(DropReason reason) throws Exception {
    return onLoop(() -> sink.context().drops().snapshot().getOrDefault(reason.toString(), 0L));
  }

  /** The sockets are not read meanwhile. */
  private <T> T onLoop(Callable<T> job) throws Exception {
    return sockets.loop().submit(job).get();
  }
}
