package batsnet.internal.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.cli.Run;
import batsnet.internal.cli.output.TunnelResult;
import batsnet.internal.cli.web.Dashboard;
import batsnet.internal.cli.web.TunnelDetails;
import batsnet.internal.map.Mapped;
import batsnet.internal.text.Json;
import batsnet.sink.Receiver;
import batsnet.source.Sender;
import batsnet.source.SenderBuilder;
import batsnet.tunnel.Tunnel;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TunnelCommandsTest {
  private static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  /** The longest, so that a busy machine makes nothing late. */
  private static final Duration DEADLINE = Duration.ofSeconds(10);

  @Test
  void programsTalkBothWaysOverSocketsAndTheSinkServesItsCounts() throws IOException {
    try (DatagramSocket near = program();
        DatagramSocket far = program();
        Tunnel sink = Receiver.builder().insecure().listen(ANY_PORT).tunnel(addressOf(far));
        Tunnel source = sourceFor(sink).tunnel(ANY_PORT);
        Dashboard server =
            Dashboard.start(ANY_PORT, null, (Mapped) sink, new TunnelDetails(sink))) {
      for (int bytes : List.of(5, 0, 65_507)) {
        byte[] datagram = new byte[bytes];
        Arrays.fill(datagram, (byte) bytes);

        near.send(new DatagramPacket(datagram, bytes, source.localAddress().orElseThrow()));
        far.send(receive(far));

        DatagramPacket echo = receive(near);
        assertThat(Arrays.copyOf(echo.getData(), echo.getLength())).isEqualTo(datagram);
      }
      assertThat(get(server, "/status")).contains("\"delivered\":3", "\"delivered_bytes\":65512");
      assertThat(get(server, "/metrics")).contains("batsnet_tunnel_delivered_datagrams_total 3");
    }
  }

  @Test
  void aHandlerMayAnswerFromTheTunnelsOwnThread() throws Exception {
    CompletableFuture<Tunnel> self = new CompletableFuture<>();
    CompletableFuture<byte[]> echo = new CompletableFuture<>();
    try (Tunnel sink =
            Receiver.builder().insecure().listen(ANY_PORT).tunnel(got -> self.join().send(got));
        Tunnel source = sourceFor(sink).tunnel(echo::complete)) {
      self.complete(sink);

      source.send(new byte[] {1, 2, 3});

      assertThat(echo.get(60, TimeUnit.SECONDS)).containsExactly(1, 2, 3);
    }
  }

  @Test
  void theSimulatorPrintsTheShareInTimeAndTheDelays() {
    String json =
        Run.batsnet("simulate --tunnel 2mbit --duration 2s --mtu 1500 --json".split(" ")).result();

    TunnelResult result = Json.read(json, TunnelResult.class).orElseThrow();
    assertThat(result.offered()).isEqualTo(417);
    assertThat(result.inTime()).isEqualTo(1);
    assertThat(result.delayP99Ms()).isStrictlyBetween(result.delayP50Ms(), 100.0);
    assertThat(result.air()).isBetween(2.4, 3.4);
  }

  @Test
  void aTunnelThatDeliversNothingFails() {
    Run run =
        Run.batsnet(
            "simulate --tunnel 1mbit --duration 1s --loss-sr 1 --loss-sd 1 --json".split(" "));

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("\"ok\":false");
    assertThat(run.err()).contains("none of", "arrived in time");
  }

  @ParameterizedTest
  @CsvSource({
    "send udp://host --to 127.0.0.1:9 --insecure, not of the form udp://[ADDR]:PORT",
    "send a=udp://:5000 a=udp://:5002 --to 127.0.0.1:9 --insecure, is given twice",
    "send udp://:5000 udp://:5002 --to 127.0.0.1:9 --insecure, give each stream a name",
    "send a.b=udp://:5000 --to 127.0.0.1:9 --insecure, cannot name a stream",
    "send ip=tun://a/b --to 127.0.0.1:9 --insecure, cannot name a device",
    "'send a=udp://:5000,dedline=1s --to 127.0.0.1:9 --insecure', there are deadline=TIME",
    "'send a=udp://:5000,deadline=1ms --to 127.0.0.1:9 --insecure', from 5ms to 10s",
    "'send a=udp://:5000,unordered --to 127.0.0.1:9 --insecure', only at a sink",
    "'receive --out a=udp://:5600,deadline=1s --insecure', gets its deadline from the source",
    "receive --out a=udp://:5600 --out - --insecure, --out - does not go with",
    "send --to 127.0.0.1:9 --insecure, missing PATH",
    "receive --out rtp://127.0.0.1:5600 --insecure, not of the form udp://[ADDR]:PORT",
    "send other - --to 127.0.0.1:9 --insecure, cannot go with other paths",
    "send udp://:70000 --to 127.0.0.1:9 --insecure, not a port",
    "send udp://:5000 other --to 127.0.0.1:9 --insecure, cannot go with other paths",
    "send udp://:5000 --deadline 1ms --to 127.0.0.1:9 --insecure, from 5ms to 10s",
    "receive --out udp://0.0.0.0:5600 --insecure, needs the host and port",
    "receive --out udp://:5600 --once --insecure, --once does not go with",
    "simulate --packets 100 --deadline 50ms, add --tunnel",
    "simulate --tunnel 1mbit --compare, makes one run",
    "testbed --tunnel 1mbit --size 1MB, do not go with --tunnel"
  })
  void badInputIsRefusedWithItsCause(String words, String cause) {
    assertThat(Run.batsnet(words.split(" ")).refusal()).contains(cause);
  }

  @Test
  void aCheckRefusesAStreamThatCannotBeRead() {
    Run run = Run.batsnet("send udp://host --check --to 127.0.0.1:9 --insecure".split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("not of the form udp://[ADDR]:PORT");
  }

  /** Each run is cut short by its lack of a key. */
  @ParameterizedTest
  @CsvSource({
    "send file --deadline 1s --to 127.0.0.1:9, --deadline",
    "send udp://:0 --sinks 2 --to 127.0.0.1:9, --sinks",
    "receive --out - --unordered, --unordered",
    "receive --out udp://:5600 --json, --json"
  })
  void anOptionThatDoesNotApplyDrawsAWarning(String words, String flag) {
    assertThat(Run.batsnet(words.split(" ")).err())
        .hasLineCount(2)
        .startsWith("batsnet: ignoring " + flag + ", which is only for ");
  }

  private static SenderBuilder sourceFor(Tunnel sink) {
    return Sender.builder().insecure().to(sink.localAddress().orElseThrow()).deadline(DEADLINE);
  }

  private static DatagramSocket program() throws IOException {
    DatagramSocket socket = new DatagramSocket(ANY_PORT);
    socket.setSoTimeout(60_000);
    return socket;
  }

  private static InetSocketAddress addressOf(DatagramSocket socket) {
    return (InetSocketAddress) socket.getLocalSocketAddress();
  }

  private static DatagramPacket receive(DatagramSocket socket) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[1 << 16], 1 << 16);
    socket.receive(packet);
    return packet;
  }

  private static String get(Dashboard server, String path) throws IOException {
    URI uri = URI.create("http://127.0.0.1:" + server.address().getPort() + path);
    try (InputStream body = uri.toURL().openStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
