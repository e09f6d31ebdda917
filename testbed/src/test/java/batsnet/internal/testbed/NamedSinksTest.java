package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.MTU;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.RATE;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.TIMEOUT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.TransferException.Reason;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.sink.Progress;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import batsnet.relay.RelaySettings;
import batsnet.source.SinkResult;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files for sinks that are chosen by name. */
class NamedSinksTest {
  private TestNetwork net = TestNetwork.over(PAPER).seed(6).sinks(4).build();
  private final Content content = net.content("f", 2 * BLOCK_BYTES);

  /** What the sinks have told their observers, each line with the sink's name first. */
  private final List<String> events = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"3, false", "3, true", "600000, false", "600000, true"})
  void onlyTheNamedSinksStoreAndConfirm(int bytes, boolean piped) {
    net.relay();
    sinks("base", "other", "depot", "Base");
    Content sent = net.content("f", bytes);
    var source = source(piped ? sent.piped() : sent, 1, "base", "depot");
    net.expectDelivery(source, sent);
    net.run(2 * TIMEOUT.toNanos());

    assertThat(net.store(2).files.get("f")).isEqualTo(sent.bytes());
    assertThat(net.store(1).created + net.store(3).created).isZero();
    assertThat(events).allMatch(event -> event.matches("(base|depot) .*"));
    assertThat(events).contains("base stored from rover", "depot stored from rover");
    assertThat(confirmed(source)).containsExactlyInAnyOrder("base", "depot");
    assertThat(source.node().results()).hasSize(2);
    assertThat(source.node().sharedNames()).isEmpty();
  }

  @Test
  void anotherSinkFallsSilentAndStillTakesItsOwnTransfer() {
    net.relay();
    sinks("base");
    var other = net.sink(1, new SinkSettings(true, TIMEOUT, false, "other"), observer("other"));
    var source = source(content, 1, "base");
    net.run(500 * MS);
    List<Datagram> answers = new ArrayList<>();
    net.tap = answers::add;
    net.expectDelivery(source, content);
    assertThat(answers).noneMatch(datagram -> datagram.from.equals(other.address()));

    assertThat(net.finish(source(content, 1, "other"))).isInstanceOf(SourceNode.Delivered.class);
    assertThat(net.store(1).files.get("f")).isEqualTo(content.bytes());
  }

  @ParameterizedTest
  @CsvSource({"0, 0, 1", "0, 0.7, 2", "1, 0, 3", "1, 0.7, 4", "0, 0.9, 5", "1, 0.9, 5"})
  void anotherSinkDoesNotSlowTheFlow(int relays, double loss, long seed) {
    assertThat((double) durationNs(relays, loss, seed, true))
        .isLessThan(1.02 * durationNs(relays, loss, seed, false));
  }

  @Test
  void aSinkThatMissesTheFirstOfferIsAskedAgain() {
    net.relay();
    sinks("base");
    net.blockFor(200 * MS, (datagram, receiver) -> datagram.type.isProbe());
    net.expectDelivery(source(content, 1, "base"), content);
  }

  @Test
  void aSinkOfTheFirstReleaseIsSentAwayAndListed() {
    List<Datagram> sent = new ArrayList<>();
    net.tap = sent::add;
    var source = source(content, 1, "base");
    net.run(10 * MS);
    long oddChallenge = 77;
    List<Integer> missing = Collections.nCopies(Limits.RECEIPT_BLOCKS, Receipt.UNSEEN);
    Packet packet = new Packet();
    new Receipt(oddChallenge, 0, TransferState.UNPROVEN, false, 0, 0, missing, List.of())
        .write(packet, TestNetwork.load(sent.get(0)).transfer(), net.key);
    Forger old = new Forger(net.key.hopKey(), net.random.split(), net.network.newAddress());
    source.receive(old.signed(packet), MTU);

    assertThat(net.expectFailure(source)).contains("answered: a nameless one of release 0.1.0 at");
    assertThat(
            sent.stream()
                .filter(each -> each.type.isProbe())
                .map(each -> Probe.read(TestNetwork.load(each))))
        .contains(new Probe(Probe.Kind.PAUSE, oddChallenge))
        .doesNotContain(new Probe(Probe.Kind.ECHO, oddChallenge));
  }

  @Test
  void aSinkThatNeverSaysItsNameIsNotWaitedFor() {
    net.relay();
    sinks("base");
    sink(1, "other").slowDown(JobKind.IO, 100 * SECOND);
    var source = source(net.content("g", 1000), 1, "base");
    net.run(2 * SECOND);
    assertThat(source.node().done()).isCompletedWithValue(new SourceNode.Delivered(1000));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSourceWaitsForEachName(boolean piped) {
    net.relay();
    sinks("base", "other");
    net.network.after(8 * SECOND, () -> sink(2, "depot"));
    var source = source(piped ? content.piped() : content, 1, "base", "depot");
    net.expectDelivery(source, content);
    assertThat(net.store(2).files.get("f")).isEqualTo(content.bytes());
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 600_000})
  void aLateSinkIsFoundBehindARelayThatHasHeardOnlyAnother(int bytes) {
    net = TestNetwork.over(TestNetwork.losing(0.2, 0.2, 1)).sinks(2).build();
    net.relay();
    sink(1, "other");
    net.network.after(3 * SECOND, () -> sink(0, "base"));
    Content sent = net.content("f", bytes);
    net.expectDelivery(source(sent, 1, "base"), sent);
    assertThat(net.network.nowNs()).isLessThan(4 * SECOND + bytes * 12_000L);
  }

  @Test
  void aNameThatIsNotFoundFailsAndListsTheSinksThatAnswered() {
    net.relay();
    sinks("base", "depot", "mast");
    var source = source(net.content("f", 1000), 1, "base", "dpeot");

    assertThat(net.expectFailure(source))
        .startsWith("no answer from a sink named 'dpeot' for 10s")
        .containsPattern(
            "; base .* has it; other sinks that answered: (depot|mast) (at|via) [0-9.]+, ")
        .contains("depot", "mast")
        .endsWith("; did you mean 'depot'?");
    assertThat(((SourceNode.Failed) net.finish(source)).reason()).isEqualTo(Reason.NO_ANSWER);
  }

  @Test
  void withNoAnswerAtAllTheErrorGivesAdvice() {
    assertThat(net.expectFailure(source(content, 1, "base", "depot")))
        .startsWith("no answer from a sink named 'base' or 'depot' for 10s: it is off");
  }

  @Test
  void oneNameThatFailsFailsTheTransfer() {
    sinks("base", "depot");
    net.store(1).freeBytes = 0;
    assertThat(net.expectFailure(source(net.content("f", 1000), 1, "base", "depot")))
        .startsWith("no sink named 'depot' confirmed: ")
        .contains("has it", "disk is full");
  }

  @Test
  void aSourceThatIsStoppedWhileANameIsMissingHasNotSucceeded() {
    net.relay();
    sinks("base");
    var source = source(net.content("f", 1000), 1, "base", "depot");
    net.run(3 * SECOND);
    assertThat(net.store.files).containsKey("f");
    source.tell(node -> node.abort("interrupted"));
    assertThat(net.expectFailure(source)).isEqualTo("interrupted");
  }

  @Test
  void onlyNamedSinksCountTowardTheNumberThatMustConfirm() {
    net.relay();
    sinks("base", "other");
    assertThat(net.expectFailure(source(net.content("f", 1000), 2, "base")))
        .startsWith("1 of 2 sinks confirmed: base ");
  }

  @ParameterizedTest
  @CsvSource({"0, 1000", "0, 600000", "3, 1000"})
  void namesakesBothStoreAndAreNoticed(int lateSeconds, int bytes) {
    net.relay();
    sinks("base");
    net.network.after(lateSeconds * SECOND, () -> sink(1, "base"));
    Content sent = net.content("f", bytes);
    var source = source(sent, lateSeconds == 0 ? 1 : 2, "base");
    net.expectDelivery(source, sent);
    assertThat(net.store(1).files.get("f")).isEqualTo(sent.bytes());
    assertThat(source.node().sharedNames()).containsExactly("base");
  }

  @Test
  void aRestartedSinkResumesBesideAnotherAndIsNoNamesakeOfItself() {
    net.relay();
    var first = sink(0, "base");
    sink(1, "other");
    var source = source(content, 1, "base");
    net.runUntil(() -> net.store.appendedBytes > 0);
    net.run(400 * MS);
    net.network.kill(first);
    net.network.after(300 * MS, () -> sink(0, "base"));
    net.expectDelivery(source, content);

    assertThat(source.node().resumedBytes()).isPositive();
    assertThat(source.node().sharedNames()).isEmpty();
    assertThat(events).contains("base stored from rover");
    assertThat(net.store(1).created).isZero();
  }

  @Test
  void whatAnotherSinkHasKeptStaysForItsOwnResume() {
    net.relay();
    sinks("base", "depot");
    var interrupted = source(content, 1, "depot");
    net.runUntil(() -> net.store(1).appendedBytes > 0);
    interrupted.tell(node -> node.abort("interrupted"));
    net.expectFailure(interrupted);

    var fresh = source(content, 1, "base");
    net.expectDelivery(fresh, content);
    var resumed = source(content, 1, "depot");
    net.finish(resumed);

    assertThat(fresh.node().resumedBytes()).isZero();
    assertThat(resumed.node().resumedBytes()).isPositive();
    assertThat(net.store(1).files.get("f")).isEqualTo(content.bytes());
  }

  @Test
  void aSourceThatGivesNoNameHasNoneAtTheSink() {
    sinks("base");
    Content small = net.content("f", 1000);
    net.expectDelivery(net.source(small), small);
    assertThat(events).contains("base stored from nobody");
  }

  @Test
  void theRelaysKeyCannotRenameASink() {
    sinks("bass");
    Forger forger = new Forger(net.key.hopKey(), net.random.split(), net.network.newAddress());
    net.tap =
        datagram -> {
          int at = new String(datagram.bytes, ISO_8859_1).indexOf("bass");
          if (datagram.type == PacketType.SINK_RECEIPT && at >= 0) {
            forger.flip(datagram, at + 3, 's' ^ 'e');
          }
        };
    var source = source(content, 1, "base");

    assertThat(net.expectFailure(source)).startsWith("no answer from a sink named 'base'");
    assertThat(TestNetwork.dropped(source, DropReason.WRONG_KEY)).isPositive();
    assertThat(net.store.created).isZero();
  }

  @Test
  void theSourcesNameIsNotOnTheAirInTheClear() {
    List<Datagram> recording = new ArrayList<>();
    net.tap = recording::add;
    net.blocked = (datagram, receiver) -> receiver == Role.SOURCE;
    sinks("base");
    for (int i = 0; i < 40; i++) {
      source(net.content("f", 3), 1, "base");
    }
    net.run(5 * SECOND);
    assertThat(recording)
        .hasSizeGreaterThan(2000)
        .noneMatch(datagram -> new String(datagram.bytes, ISO_8859_1).contains("rover"));
  }

  /** How long a transfer takes whose rate is not given, with or without a sink on worse links. */
  private long durationNs(int relays, double loss, long seed, boolean withOther) {
    NetworkBuilder plan = TestNetwork.over(PAPER).relays(relays).sinks(2).lines(RATE).seed(seed);
    plan.link(relays, relays + 2, loss).link(relays, relays + 1, 0.2);
    net = plan.build();
    if (relays > 0) {
      net.relay(RelaySettings.atRate(Transmitter.NO_CAP));
    }
    sink(0, "base");
    if (withOther) {
      sink(1, "other");
    }
    Content sent = net.content("f", 4 * BLOCK_BYTES);
    SourceSettings settings = TestNetwork.sending(16, PAYLOAD_BYTES, Transmitter.NO_CAP);
    var source = net.source(sent, settings.named("rover", List.of("base")));
    net.expectDelivery(source, sent);
    return source.node().durationNs();
  }

  private void sinks(String... names) {
    for (int i = 0; i < names.length; i++) {
      sink(i, names[i]);
    }
  }

  private FaultyEndpoint<SinkNode> sink(int index, String name) {
    return net.sink(index, new SinkSettings(false, TIMEOUT, false, name), observer(name));
  }

  private SinkObserver observer(String name) {
    return new SinkObserver() {
      @Override
      public void progressed(Progress progress) {
        events.add(name + " progressed");
      }

      @Override
      public void stored(Store.Stored stored, Progress progress) {
        events.add(name + " stored from " + progress.source().orElse("nobody"));
      }

      @Override
      public void parted(TransferState verdict) {
        events.add(name + " parted");
      }
    };
  }

  private FaultyEndpoint<SourceNode> source(Input input, int sinks, String... toNodes) {
    return net.source(
        input,
        new SourceSettings(
            16, MTU, PAYLOAD_BYTES, RATE, TIMEOUT, sinks, "rover", List.of(toNodes), true));
  }

  private static List<String> confirmed(FaultyEndpoint<SourceNode> source) {
    return source.node().results().stream()
        .filter(result -> result.failure().isEmpty())
        .map(SinkResult::name)
        .map(name -> name.split(" ", -1)[0])
        .toList();
  }
}
