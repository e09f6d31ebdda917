package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import batsnet.internal.cli.output.ReceiveLog;
import batsnet.internal.cli.output.ReceiveResult;
import batsnet.internal.relay.UdpRelay;
import batsnet.internal.text.Json;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Role;
import batsnet.relay.Relay;
import batsnet.relay.RelaySettings;
import batsnet.sink.Received;
import batsnet.sink.Receiver;
import batsnet.sink.ReceiverBuilder;
import batsnet.source.Sender;
import batsnet.source.SenderBuilder;
import batsnet.tunnel.Tunnel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Node names, as flags, settings and the API give them. */
@Timeout(120)
class NodeNamesTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

  @TempDir Path folder;

  @Test
  void sendReachesOnlyTheNamedSinkWhichTellsWhoSentIt() throws IOException {
    Path file = Files.writeString(folder.resolve("map"), "north");
    List<String> log = new CopyOnWriteArrayList<>();
    var received = new CompletableFuture<Received>();
    try (Receiver base =
            sink("base")
                .listener(new ReceiveLog(log::add, received::complete))
                .receive(folder.resolve("base"));
        Receiver other = sink("other").receive(folder.resolve("other"))) {
      Run run =
          Run.batsnet(
              "send",
              file.toString(),
              "--to=" + Peers.name(other.localAddress()),
              "--to=" + Peers.name(base.localAddress()),
              "--to-node=base",
              "--node-name=rover",
              "--insecure");
      assertThat(run.result()).contains("confirmed by base").doesNotContain("other");
    }
    assertThat(folder.resolve("base/map")).hasContent("north");
    assertThat(folder.resolve("other")).isEmptyDirectory();
    assertThat(log).last().asString().startsWith("received map (").endsWith(") from rover");
    assertThat(Json.of(ReceiveResult.of(folder, received.join()))).contains("\"source\":\"rover\"");
  }

  @Test
  void bothEndsAreNamedAfterTheHostByDefault() throws Exception {
    var received = new CompletableFuture<Received>();
    try (Receiver sink =
            Receiver.builder()
                .insecure()
                .listen(ANY_PORT)
                .listener(received::complete)
                .receive(folder.resolve("inbox"));
        Sender sender =
            Sender.builder()
                .insecure()
                .to(sink.localAddress())
                .toNode(NodeName.ofHost(Role.SINK))
                .send(Files.createFile(folder.resolve("empty")))) {
      sender.await();
      assertThat(received.join().source()).contains(NodeName.ofHost(Role.SOURCE));
    }
  }

  @Test
  void aTunnelsSinkIsChosenByNameAndKnowsItsSource() {
    var datagram = new CompletableFuture<byte[]>();
    try (Tunnel sink = sink("base").tunnel(datagram::complete);
        Tunnel source =
            Sender.builder()
                .insecure()
                .to(sink.localAddress().orElseThrow())
                .toNode("base")
                .nodeName("rover")
                .deadline(Duration.ofSeconds(10))
                .tunnel(reply -> {})) {
      source.send(new byte[] {7});
      assertThat(datagram.join()).containsExactly(7);
      assertThat(sink.status().sources()).containsExactly("rover");
    }
  }

  @Test
  void aRelayCarriesItsName() {
    var builder = Relay.builder().insecure().listen(ANY_PORT).nodeName("mast");
    try (Relay relay =
        builder.to(new InetSocketAddress("127.0.0.1", 7700)).start(RelaySettings.auto())) {
      assertThat(((UdpRelay) relay).nodeName()).isEqualTo("mast");
    }
  }

  @Test
  void theBuildersRefuseBadNamesAndMoreThanSixteen() {
    SenderBuilder source = Sender.builder();
    IntStream.range(0, 32).forEach(i -> source.toNode("sink" + i % 16));
    assertThatThrownBy(() -> source.toNode("one more")).hasMessageContaining("at most 16");
    assertThatThrownBy(() -> Sender.builder().toNode("")).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> source.nodeName("é")).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> sink("é")).isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> Relay.builder().nodeName("é")).isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "send f --to=127.0.0.1 --to-node=, --to-node",
    "send f --to=127.0.0.1 --node-name=é, --node-name",
    "relay --to=127.0.0.1 --node-name=é, --node-name",
    "receive --out=in --node-name=é, --node-name",
    "receive --out=udp://:5600 --sink-name=é, --node-name"
  })
  void aBadNameIsRefusedWithItsFlag(String words, String flag) {
    assertThat(Run.batsnet(words.split(" ")).refusal()).contains(flag, "printable ASCII");
  }

  @ParameterizedTest
  @CsvSource({
    "sink-name = a, OTHER, --once, sink-name a",
    "node-name = a, OTHER, --once, node-name a",
    "node-name = a, BATSNET_SINK_NAME, --once, sink-name b",
    "sink-name = a, BATSNET_NODE_NAME, --once, node-name b",
    "node-name = a, BATSNET_NODE_NAME, --sink-name=c, node-name c"
  })
  void aSinksNameHasTwoSpellingsInEveryLayer(
      String line, String variable, String flag, String inForce) throws IOException {
    String config = "--config=" + Files.writeString(folder.resolve("inbox.conf"), line);
    Map<String, String> environment = Map.of(variable, "b");
    Run run = Run.of(Main.COMMANDS, environment, "receive", "--out=in", "--check", config, flag);
    assertThat(run.result().replaceAll(" +", " "))
        .contains(inForce + " (")
        .containsOnlyOnce("-name");
  }

  @Test
  void aVariableListsSeveralNames() {
    Map<String, String> environment = Map.of("BATSNET_TO_NODE", "base depot");
    assertThat(Run.of(Main.COMMANDS, environment, "send", "--to=127.0.0.1", "--check").result())
        .containsPattern("to-node +base, depot");
  }

  private static ReceiverBuilder sink(String name) {
    return Receiver.builder().insecure().listen(ANY_PORT).name(name);
  }
}
