package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.internal.sink.Progress;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.Store;
import batsnet.internal.sink.folder.Layout;
import batsnet.internal.source.input.QuestionInput;
import batsnet.internal.source.job.Call;
import batsnet.internal.source.job.Report;
import batsnet.internal.source.job.Sync;
import batsnet.internal.wire.Digest;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.TransferState;
import batsnet.relay.RelaySettings;
import batsnet.source.Sent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SyncTest extends FolderFixture {
  @Test
  void onlyWhatIsMissingIsSentAndAnUnchangedFolderCostsLittle() throws IOException {
    start(TestNetwork.over(losing(0, 0, 1)));
    sink(0, "base", Layout.PLAIN);
    for (int i = 0; i < 10_000; i++) {
      String path = "%d/IMG_%05d.JPG".formatted(i / 3000, i);
      write(dir.resolve("base/photos").resolve(path), Files.readAllBytes(shoot(path, 20)));
    }
    assertThat(sync().unchanged()).isEqualTo(10_000);
    net.run(5 * SECOND);
    assertThat(airBytes).isLessThan(50_000);

    airBytes = 0;
    Path added = shoot("1/IMG_04000a.JPG", 5000);
    Sent sent = sync();
    net.run(5 * SECOND);
    assertThat(List.of(sent.files(), sent.bytes(), sent.unchanged()))
        .containsExactly(1L, 5000L, 10_000L);
    // The file itself crosses two links.
    assertThat(airBytes).isLessThan(50_000 + 2 * 5000);
    assertThat(dir.resolve("base/photos/1/IMG_04000a.JPG")).hasSameBinaryContentAs(added);
  }

  @Test
  void aTreeArrivesWithItsEmptyFoldersModesAndTimes() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", Layout.PLAIN);
    for (int i = 0; i < 300; i++) {
      shoot("day" + i % 7 + "/a/" + i, i * 10);
    }
    Files.createDirectories(photos.resolve("empty/too"));
    Path file =
        Files.setPosixFilePermissions(
            shoot("day1.txt", 5), PosixFilePermissions.fromString("r--r-----"));
    Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));

    assertThat(sync().files()).isEqualTo(301);
    assertWhole("base");
    Path copy = dir.resolve("base/photos/day1.txt");
    assertThat(Files.getPosixFilePermissions(copy)).isEqualTo(Files.getPosixFilePermissions(file));
    assertThat(Files.getLastModifiedTime(copy).toMillis()).isEqualTo(1_000_000);
    assertThat(sync().files()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileIsKnownByItsContentAndReplacedOnlyOnRequest(boolean replace) throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", new Layout(false, replace));
    FileTime time = Files.getLastModifiedTime(shoot("a.jpg", 100));
    Digest first = Digest.of(photos.resolve("a.jpg"));
    Digest own = Digest.of(write(dir.resolve("base/photos/notes"), new byte[3]));
    sync();
    Digest second = Digest.of(Files.setLastModifiedTime(shoot("a.jpg", 100), time));

    assertThat(sync().files()).isEqualTo(1);
    assertThat(sync().files()).isZero();
    assertThat(contents(dir.resolve("base/photos")))
        .isEqualTo(
            replace
                ? Map.of("notes", own, "a.jpg", second)
                : Map.of("notes", own, "a.jpg", first, "a-1.jpg", second));
  }

  @Test
  void nothingIsWrittenThroughALinkOrOutsideTheFolder() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", new Layout(true, true));
    Path outside = write(dir.resolve("outside/a"), new byte[3]).getParent();
    Map<String, Digest> before = contents(outside);
    Path own = Files.createDirectories(dir.resolve("base/x_y-1/photos"));
    Files.createSymbolicLink(dir.resolve("base/x_y"), outside);
    Files.createSymbolicLink(own.resolve("a"), outside.resolve("a"));
    Files.createSymbolicLink(own.resolve("sub"), outside);
    shoot("a", 10);
    shoot("sub/a", 10);

    assertThat(new TestSource(net, "x/y").run(new Sync(syncing(false))).files()).isEqualTo(2);
    assertThat(new TestSource(net, "x/y").run(new Sync(syncing(false))).files()).isZero();
    assertThat(contents(outside)).isEqualTo(before);
    assertThat(contents(own)).containsOnlyKeys("a", "a-1", "sub", "sub-1", "sub-1/a");
  }

  @Test
  void aNameThatHadToBeChangedReplacesNoOtherFile() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", new Layout(false, true));
    shoot("a_b", 10);
    sync();
    shoot("a\tb", 10);
    sync();

    assertThat(contents(dir.resolve("base/photos")).values())
        .containsExactlyInAnyOrderElementsOf(contents(photos).values());
    assertThat(sync().files()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a\tb", "a\tb/x"})
  void filesWhoseNamesMeetAtTheSinkAreBothKeptWhenTheSourceRemovesThem(String changed)
      throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", new Layout(false, true));
    String unchanged = changed.replace('\t', '_');
    Digest first = Digest.of(shoot(changed, 10));
    Digest second = Digest.of(shoot(unchanged, 20));

    assertThat(new TestSource(net, "trap", "base").run(new Sync(syncing(true))).removed())
        .isEqualTo(2);
    assertThat(contents(dir.resolve("base/photos")))
        .containsEntry(unchanged, second)
        .containsEntry(unchanged + "-1", first);
  }

  @Test
  void aFolderThatIsStoredUnderAnotherNameReplacesNothingThere() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", new Layout(false, true));
    write(dir.resolve("base/photos"), new byte[3]);
    Digest own = Digest.of(write(dir.resolve("base/photos-1/a"), new byte[3]));
    Digest sent = Digest.of(shoot("a", 10));

    assertThat(sync().files()).isEqualTo(1);
    assertThat(sync().unchanged()).isEqualTo(1);
    assertThat(contents(dir.resolve("base/photos-1"))).isEqualTo(Map.of("a", own, "a-1", sent));
  }

  @Test
  void sinksThatLackDifferentFilesEachEndUpWhole() throws IOException {
    start(TestNetwork.over(PAPER).sinks(3));
    for (int i = 0; i < 300; i++) {
      byte[] content = Files.readAllBytes(shoot("" + i, 100));
      for (int sink = 0; sink < 3; sink++) {
        if (i != 100 * sink) {
          write(dir.resolve("s" + sink + "/photos/" + i), content);
        }
      }
    }
    IntStream.range(0, 3).forEach(i -> sink(i, "s" + i, Layout.PLAIN));

    assertThat(sync("s0", "s1", "s2").files()).isEqualTo(3);
    for (int sink = 0; sink < 3; sink++) {
      assertWhole("s" + sink);
    }
  }

  @Test
  void aSinkThatDropsOutIsNotCountedAndTheOtherGetsEverything() throws IOException {
    start(TestNetwork.over(losing(0.1, 0.1, 0.1)).sinks(2));
    sink(0, "base", Layout.PLAIN);
    var depot = sink(1, "depot", Layout.PLAIN);
    net.run(SECOND);
    IntStream.range(0, 3).forEach(i -> shoot("" + i, 200_000));
    var source = new TestSource(net, "trap");
    source.afterEach = input -> net.network.kill(depot);

    assertThat(source.run(new Sync(syncing(false))).sinks())
        .extracting(sink -> sink.name().split(" ", -1)[0] + sink.failure().isPresent())
        .containsExactly("basefalse", "depottrue");
    assertWhole("base");
  }

  @Test
  void aLargeFileResumesThoughAnotherNowComesBeforeIt() throws IOException {
    start(TestNetwork.over(losing(0, 0, 1)));
    sink(0, "base", Layout.PLAIN);
    shoot("video", 2_300_000);
    var source = slowSource();
    source.killedWhen = () -> sourceDataBytes > 1_700_000;
    assertThatThrownBy(() -> source.run(new Sync(syncing(false))))
        .isInstanceOf(TestSource.Killed.class);
    shoot("a.jpg", 1000);

    assertThat(sync().resumedBytes()).isGreaterThan(1_000_000);
    assertWhole("base");
  }

  @Test
  void aSinkOfAnEarlierReleaseIsNamedAndStoresNothing() throws IOException {
    start(TestNetwork.over(PAPER));
    net.startAt(
        net.topology.sinkSite(0),
        context ->
            new EarlierSink(
                sinkNode("old", Layout.PLAIN, false, new SinkObserver() {}, context), net.key));
    shoot("a", 10);

    assertThatThrownBy(this::sync)
        .hasMessageMatching("the sink \\(old .*\\) is too old for --sync.*");
    assertThat(dir.resolve("old")).isEmptyDirectory();
  }

  @Test
  void aSinkThatTakesOneTransferTakesAWholeSyncAndHearsOfNoQuestion() throws IOException {
    start(TestNetwork.over(PAPER));
    List<Object> events = new ArrayList<>();
    SinkObserver observer =
        new SinkObserver() {
          @Override
          public void stored(Store.Stored stored, Progress progress) {
            events.add(stored.names());
          }

          @Override
          public void parted(TransferState verdict) {
            events.add(verdict);
          }
        };
    net.startAt(
        net.topology.sinkSite(0),
        context -> sinkNode("base", new Layout(true, false), true, observer, context));
    shoot("a", 200_000);
    shoot("b", 200_000);
    sync();
    net.run(SECOND);

    assertThat(events)
        .containsExactly(
            List.of("trap/photos/a"), List.of("trap/photos/b"), TransferState.DELIVERED);
  }

  @Test
  void aSyncFindsItsRouteAndKeepsItOverMoreTransfersThanAnyTableHolds() throws IOException {
    photos = Files.createDirectories(dir.resolve("photos"));
    net = TestNetwork.over(losing(0.2, 0.2, 1)).lines(10 * MBIT).build();
    net.network.findRoutes(TestNetwork.MTU);
    net.relay(RelaySettings.auto());
    sink(0, "base", Layout.PLAIN);
    IntStream.range(0, 5).forEach(i -> shoot("" + i, 200_000));

    var source = new TestSource(net, "trap", "base");
    var question =
        new QuestionInput(new Question.AboutLeftovers(List.of(Digest.FOLDER)), "photos", 7);
    Report first = source.carry(question, Call.ALONE);
    var call = new Call(Set.of(first.sinks().get(0).greeting().sink()), Call.Asking.NEVER, false);
    for (int i = 0; i < 100; i++) {
      Report report = source.carry(question, call);
      assertThat(report.failure()).isNull();
      // A relay that had no room for the route would take it only when it is next repeated.
      assertThat(report.duration()).isLessThan(Duration.ofSeconds(4));
    }

    assertThat(source.run(new Sync(syncing(false))).path()).containsExactly("r1");
    assertWhole("base");
  }
}
