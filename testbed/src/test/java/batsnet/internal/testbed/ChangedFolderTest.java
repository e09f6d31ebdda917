package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.folder.Layout;
import batsnet.internal.source.input.Inputs;
import batsnet.internal.source.input.QuestionInput;
import batsnet.internal.source.job.Copy;
import batsnet.internal.wire.Probe;
import batsnet.source.Sent;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Folders that are sent without a sync, and change before they are sent again. */
class ChangedFolderTest extends FolderFixture {
  private Sent send(TestSource source) throws IOException {
    return source.run(new Copy(Inputs.open(List.of(photos), null, false, 7)));
  }

  private void sendUntil(long bytes) {
    var source = slowSource();
    sourceDataBytes = 0;
    source.killedWhen = () -> sourceDataBytes > bytes;
    assertThatThrownBy(() -> send(source)).isInstanceOf(TestSource.Killed.class);
    sourceDataBytes = 0;
  }

  private FaultyEndpoint<SinkNode> begin(int files, int bytes) throws IOException {
    start(TestNetwork.over(losing(0, 0, 1)).sinks(2));
    var sink = sink(0, "base", Layout.PLAIN);
    IntStream.range(0, files).forEach(i -> shoot("day/" + i, bytes));
    sendUntil(1_700_000);
    return sink;
  }

  @ParameterizedTest
  @ValueSource(strings = {"added", "changed", "removed", "sink restarted", "twice"})
  void whatHasArrivedIsNotSentAgain(String how) throws IOException {
    var sink = begin(90, 25_000);
    for (int i = 0; i < 90; i += 10) {
      switch (how) {
        case "changed" -> {
          try (var out =
              Files.newOutputStream(photos.resolve("day/" + i), StandardOpenOption.APPEND)) {
            out.write(1);
          }
        }
        case "removed" -> Files.delete(photos.resolve("day/" + i));
        default -> Files.copy(photos.resolve("day/" + i), photos.resolve("copy" + i));
      }
    }
    if (how.equals("sink restarted")) {
      sink.tell(node -> assertThat(node.stop()).isNotNull());
      net.run(SECOND);
      net.network.kill(sink);
      sink(0, "base", Layout.PLAIN);
    } else if (how.equals("twice")) {
      sendUntil(600_000);
      shoot("more", 100);
    }

    assertThat(send(slowSource()).resumedBytes()).isGreaterThan(1_000_000);
    assertThat(sourceDataBytes).isLessThan(1_900_000);
    assertWhole("base");
  }

  @Test
  void aFileThatWasCutOffGoesOn() throws IOException {
    begin(1, 2_300_000);
    shoot("more", 100);

    assertThat(send(slowSource()).resumedBytes()).isGreaterThan(1_000_000);
    assertWhole("base");
  }

  @Test
  void keptFilesThatAreDamagedAreSentAgain() throws IOException {
    begin(90, 25_000);
    shoot("more", 100);
    var source = slowSource();
    source.afterEach =
        input -> {
          try (Stream<Path> paths = Files.walk(dir.resolve("base"))) {
            paths
                .filter(path -> path.toString().matches(".*kept-.*/[0-9a-f]{32}"))
                .forEach(path -> write(path, new byte[25_000]));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };

    assertThat(send(source).resumedBytes()).isZero();
    assertWhole("base");
  }

  @Test
  void anEarlierSinkThatComesAfterTheQuestionsGetsAllOfIt() throws IOException {
    begin(90, 25_000);
    shoot("more", 100);
    var source = slowSource();
    source.afterEach =
        input -> {
          if (input instanceof QuestionInput) {
            net.startAt(
                net.topology.sinkSite(1),
                context ->
                    new EarlierSink(
                        sinkNode("old", Layout.PLAIN, false, new SinkObserver() {}, context),
                        net.key));
          }
        };

    send(source);
    assertWhole("base");
    assertWhole("old");
  }

  @Test
  void eachSourceHasItsOwnSubfolder() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", new Layout(true, false));
    Path file = shoot("a", 10);
    for (String name : List.of("north", "..", "a/b", "", "north")) {
      send(new TestSource(net, name));
      new TestSource(net, name).run(new Copy(Inputs.open(List.of(file), null, false)));
    }
    net.run(SECOND);

    assertThat(dir.resolve("base").toFile().list()).containsOnly("north", "_..", "a_b", "unnamed");
    assertThat(contents(dir.resolve("base/north")))
        .containsOnlyKeys("a", "a-1", "photos", "photos/a", "photos-1", "photos-1/a");
  }

  @Test
  void contentWhoseConfirmationWasLostCountsOnlyForItsOwnSource() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", new Layout(true, false));
    Path file = shoot("a", 10_000);
    for (String name : List.of("north", "north", "south")) {
      net.blocked =
          (datagram, receiver) ->
              datagram.type.isProbe()
                  && Probe.read(TestNetwork.load(datagram)).kind() == Probe.Kind.FAREWELL;
      new TestSource(net, name).run(new Copy(Inputs.open(List.of(file), null, false)));
    }

    assertThat(contents(dir.resolve("base/north"))).containsOnlyKeys("a");
    assertThat(contents(dir.resolve("base/south"))).containsOnlyKeys("a");
  }
}
