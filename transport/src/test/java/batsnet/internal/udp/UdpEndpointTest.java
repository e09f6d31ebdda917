package batsnet.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import batsnet.core.BadInputException;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Workers;
import batsnet.internal.transport.Workers.JobKind;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UdpEndpointTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

  /** Several segmented writes, yet few enough for the smallest socket buffer. */
  private static final int PACKETS = 100;

  private final List<UdpEndpoint<Counter>> endpoints = new ArrayList<>();

  @AfterEach
  void closeAll() {
    endpoints.forEach(UdpEndpoint::close);
  }

  @Test
  void eachDestinationGetsEveryPacketInOrder() throws InterruptedException {
    UdpEndpoint<Counter> one = sink(ANY_PORT);
    UdpEndpoint<Counter> other = sink(ANY_PORT);
    source(0, one.localAddress(), other.localAddress());

    assertHearsAll(one);
    assertHearsAll(other);
  }

  @Test
  void carriesIpv6() throws IOException, InterruptedException {
    InetAddress loopback = InetAddress.getByName("::1");
    assumeTrue(NetworkInterface.getByInetAddress(loopback) != null, "this host has no IPv6");
    UdpEndpoint<Counter> sink = sink(new InetSocketAddress(loopback, 0));
    source(0, sink.localAddress());

    assertHearsAll(sink);
  }

  @Test
  void aDestinationWhereNobodyListensHoldsUpNoOther() throws InterruptedException {
    UdpEndpoint<Counter> gone = sink(ANY_PORT);
    UdpEndpoint<Counter> alive = sink(ANY_PORT);
    gone.close();
    source(0, gone.localAddress(), alive.localAddress());

    assertHearsAll(alive);
  }

  @Test
  void countsDatagramsOfAnySizeThatAreNoPackets() throws IOException, InterruptedException {
    UdpEndpoint<Counter> sink = sink(ANY_PORT);
    try (DatagramSocket stranger = new DatagramSocket(ANY_PORT)) {
      for (int length : List.of(1, 10, 9001)) {
        stranger.send(new DatagramPacket(new byte[length], length, sink.localAddress()));
      }
    }
    source(0, sink.localAddress());

    assertHearsAll(sink);
    Map<String, Long> drops = sink.ask(node -> node.context.drops().snapshot());
    assertThat(drops.values().stream().mapToLong(Long::longValue).sum()).isEqualTo(3);
  }

  @Test
  void refusesAPortInUse() {
    InetSocketAddress taken = sink(ANY_PORT).localAddress();

    assertThatThrownBy(() -> sink(taken))
        .isInstanceOf(BadInputException.class)
        .hasMessage("cannot use UDP 127.0.0.1:%d: address already in use", taken.getPort());
  }

  @Test
  void refusesAnMtuThatTheInterfaceCannotCarry() {
    InetSocketAddress sink = sink(ANY_PORT).localAddress();

    assertThatThrownBy(() -> source(100_000, sink))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--mtu 100000 is more than lo");
  }

  @Test
  void closingFreesThePortAndTheThreads() throws IOException, InterruptedException {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    UdpEndpoint<Counter> sink = sink(ANY_PORT);
    for (JobKind kind : JobKind.values()) {
      var done = new CompletableFuture<Boolean>();
      sink.tell(node -> node.context.workers().submit(kind, () -> true, done::complete));
      sink.await(done);
    }
    List<Thread> started =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().startsWith("batsnet") && !before.contains(thread))
            .toList();

    sink.close();

    new DatagramSocket(sink.localAddress()).close();
    assertThat(started).hasSize(4);
    for (Thread thread : started) {
      thread.join();
    }
  }

  @Test
  void aClosedEndpointAnswersNothing() {
    UdpEndpoint<Counter> sink = sink(ANY_PORT);
    sink.close();

    assertThatThrownBy(() -> sink.ask(Counter::role)).hasMessage("the node is closed");
  }

  @Test
  void aBugInAJobReachesWhoeverWaits() {
    UdpEndpoint<Counter> sink = sink(ANY_PORT);
    var never = new CompletableFuture<Integer>();
    Workers workers = sink.ask(node -> node.context.workers());
    workers.submit(JobKind.IO, () -> Integer.parseInt("x"), never::complete);

    assertThatThrownBy(() -> sink.await(never)).isInstanceOf(NumberFormatException.class);
  }

  @Test
  void aCrashedEndpointAnswersThatItHasStoppedAndWhy() {
    UdpEndpoint<Counter> sink = sink(ANY_PORT);
    Workers workers = sink.ask(node -> node.context.workers());
    workers.submit(JobKind.IO, () -> Integer.parseInt("x"), never -> {});
    assertThatThrownBy(sink.stopped()::join).hasCauseInstanceOf(NumberFormatException.class);

    assertThatThrownBy(() -> sink.ask(Counter::role))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("the node has stopped")
        .hasCauseInstanceOf(NumberFormatException.class);
  }

  @Test
  void aNodeThatCannotBeMadeLeavesNothingOpen() throws IOException {
    Path descriptors = Path.of("/proc/self/fd");
    assumeTrue(Files.isDirectory(descriptors), "this host has no /proc");
    var settings = new SocketSettings(ANY_PORT, null, List.of(), null, null);
    Function<NodeContext, Counter> refusal =
        context -> {
          throw new BadInputException("refused");
        };
    int starts = 50;
    long before = countEntries(descriptors);

    for (int i = 0; i < starts; i++) {
      assertThatThrownBy(() -> UdpEndpoint.start(settings, Counter.KEY.hopKey(), 0, refusal))
          .hasMessage("refused");
    }

    assertThat(countEntries(descriptors)).isLessThan(before + starts);
  }

  @Test
  void countsTheCopiesForADestinationThatHasNoWayYet() throws InterruptedException {
    UdpEndpoint<Counter> sink = sink(ANY_PORT);
    var to = List.of(new InetSocketAddress("239.77.0.1", 7700), sink.localAddress());
    var source = start(new SocketSettings(null, null, to, "absent0", null), 0, PACKETS);

    assertHearsAll(sink);
    Map<String, Long> drops = source.ask(node -> node.context.drops().snapshot());
    assertThat(drops).containsEntry("send_failed", (long) PACKETS);
  }

  @Test
  void aBugClosesTheSockets() throws InterruptedException {
    UdpEndpoint<Counter> sink = sink(ANY_PORT);
    Thread loop = sink.ask(node -> Thread.currentThread());
    Workers workers = sink.ask(node -> node.context.workers());
    workers.submit(JobKind.IO, () -> Integer.parseInt("x"), never -> {});

    loop.join();

    assertThat(sink.stopped()).isCompletedExceptionally();
    assertThat(sink(sink.localAddress()).localAddress()).isEqualTo(sink.localAddress());
  }

  @Test
  void everyCopyLeavesFromTheChosenPortWhichNoOtherNodeMayShare() throws IOException {
    try (DatagramSocket one = new DatagramSocket(ANY_PORT);
        DatagramSocket other = new DatagramSocket(ANY_PORT)) {
      UdpEndpoint<Counter> placeholder = sink(ANY_PORT);
      placeholder.close();
      int port = placeholder.localAddress().getPort();
      List<InetSocketAddress> to =
          Stream.of(one, other)
              .map(each -> (InetSocketAddress) each.getLocalSocketAddress())
              .toList();
      var settings = SocketSettings.ofSource(to, port, List.of(), null);
      start(settings, 0, PACKETS);

      for (DatagramSocket receiver : List.of(one, other)) {
        var datagram = new DatagramPacket(new byte[1], 1);
        receiver.receive(datagram);
        assertThat(datagram.getPort()).isEqualTo(port);
      }
      assertThatThrownBy(() -> start(settings, 0, PACKETS)).hasMessageContaining("already in use");
    }
  }

  @Test
  void answeredQuestionsLeaveNothingBehind() {
    UdpEndpoint<Counter> sink = sink(ANY_PORT);
    for (int i = 0; i < 200; i++) {
      sink.tell(Counter::role);
    }

    assertThat(sink.stopped().getNumberOfDependents()).isLessThan(5);
  }

  private static long countEntries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.count();
    }
  }

  private static void assertHearsAll(UdpEndpoint<Counter> sink) throws InterruptedException {
    Counter node = sink.ask(self -> self);
    for (long number = 0; number < PACKETS; number++) {
      assertThat(node.heard.take()).isEqualTo(number);
    }
  }

  private UdpEndpoint<Counter> sink(InetSocketAddress listen) {
    return start(new SocketSettings(listen, null, List.of(), null, null), 0, 0);
  }

  private void source(int mtu, InetSocketAddress... to) {
    start(new SocketSettings(null, null, List.of(to), null, null), mtu, PACKETS);
  }

  private UdpEndpoint<Counter> start(SocketSettings addresses, int mtu, int packets) {
    UdpEndpoint<Counter> endpoint =
        UdpEndpoint.start(
            addresses, Counter.KEY.hopKey(), mtu, context -> new Counter(context, packets));
    endpoints.add(endpoint);
    return endpoint;
  }
}
