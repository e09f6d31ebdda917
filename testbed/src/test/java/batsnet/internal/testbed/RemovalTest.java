package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import batsnet.internal.jni.FileTimes;
import batsnet.internal.sink.folder.Layout;
import batsnet.internal.source.job.Sync;
import batsnet.internal.source.job.WatchingSync;
import batsnet.internal.wire.Digest;
import batsnet.source.Sent;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Syncs that delete their files, or watch their folder. */
class RemovalTest extends FolderFixture {
  private Sent move(TestSource source) throws IOException {
    return source.run(new Sync(syncing(true)));
  }

  @Test
  void filesGoOnceTheSinkHasThemWhetherSentNowOrEarlier() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", Layout.PLAIN);
    shoot("day/a", 1000);
    sync();
    shoot("day/b", 1000);
    Map<String, Digest> all = contents(photos);

    Sent sent = move(new TestSource(net, "trap", "base"));
    assertThat(List.of(sent.files(), sent.unchanged(), sent.removed())).containsExactly(1L, 1L, 2L);
    assertThat(contents(photos)).containsOnlyKeys("day");
    assertThat(contents(dir.resolve("base/photos"))).isEqualTo(all);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingGoesWhileANamedSinkLacksIt(boolean answersAtFirst) throws IOException {
    start(TestNetwork.over(PAPER).sinks(2));
    sink(0, "base", Layout.PLAIN);
    var source = new TestSource(net, "trap", "base", "depot");
    if (answersAtFirst) {
      var depot = sink(1, "depot", Layout.PLAIN);
      source.afterEach = input -> net.network.kill(depot);
    }
    shoot("a", 1000);

    assertThatThrownBy(() -> move(source)).hasMessageContaining("'depot'");
    assertThat(photos.resolve("a")).exists();
    assertWhole("base");
  }

  @Test
  void aFileThatHasChangedSinceItWasSentStays() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", Layout.PLAIN);
    shoot("a", 1000);
    shoot("b", 1000);
    var source = new TestSource(net, "trap", "base");
    source.afterEach =
        input -> {
          if (input.manifest().tree()) {
            shoot("a", 1000);
          }
        };

    assertThat(move(source).removed()).isEqualTo(1);
    assertThat(contents(photos)).containsOnlyKeys("a");
  }

  @Test
  void aFileThatWasLeftOutOfItsPartStays() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", Layout.PLAIN);
    shoot("day/a", 1000);
    var source = new TestSource(net, "trap", "base");
    // Moving its folder away and back leaves no trace on the file.
    source.afterEach =
        input -> {
          var day = photos.resolve("day").toFile();
          var away = dir.resolve("away").toFile();
          assertThat(day.exists() ? day.renameTo(away) : away.renameTo(day)).isTrue();
        };

    Sent sent = move(source);
    assertThat(List.of(sent.unreadable(), sent.removed())).containsExactly(1L, 0L);
    assertThat(photos.resolve("day/a")).exists();
  }

  @Test
  void aFileThatIsOpenForWritingStays() throws IOException {
    assumeTrue(FileTimes.keepsLocks(), "needs the native library");
    start(TestNetwork.over(PAPER));
    sink(0, "base", Layout.PLAIN);
    try (var log = new RandomAccessFile(photos.resolve("log").toFile(), "rw")) {
      log.write(1);
      assertThat(move(new TestSource(net, "trap", "base")).removed()).isZero();
    }
    assertThat(move(new TestSource(net, "trap", "base")).removed()).isEqualTo(1);
  }

  @Test
  void aFolderThatIsTheSinksOwnLosesNothing() throws IOException {
    start(TestNetwork.over(PAPER));
    sink(0, "base", Layout.PLAIN);
    photos = dir.resolve("base/photos");
    shoot("a", 1000);

    assertThatThrownBy(() -> move(new TestSource(net, "trap", "base")))
        .hasMessageContaining("the sink cannot write");
    assertThat(photos.resolve("a")).exists();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWatchWaitsThroughAnOutageAndThenSendsNothingWhileIdle(boolean remove) throws IOException {
    start(TestNetwork.over(PAPER));
    shoot("a", 1000);
    net.network.after(300 * SECOND, () -> sink(0, "base", Layout.PLAIN));
    net.network.after(330 * SECOND, () -> shoot("new/b", 1000));
    net.network.after(340 * SECOND, () -> airBytes = 0);

    Sent sent =
        watch(
            remove,
            400 * SECOND,
            InstantSource.offset(InstantSource.system(), Duration.ofHours(1)));
    assertThat(List.of(sent.files(), sent.unchanged(), sent.removed()))
        .containsExactly(2L, 0L, remove ? 2L : 0L);
    assertThat(contents(dir.resolve("base/photos"))).containsOnlyKeys("a", "new", "new/b");
    assertThat(airBytes).isZero();
  }

  @Test
  void aWatchTakesNoFileThatIsFreshOrOpenForWriting() throws IOException {
    assumeTrue(FileTimes.keepsLocks(), "needs the native library");
    start(TestNetwork.over(PAPER));
    sink(0, "base", Layout.PLAIN);
    Instant written = Files.getLastModifiedTime(shoot("a", 1000)).toInstant();
    assertThat(watch(false, 10 * SECOND, InstantSource.fixed(written.plusSeconds(4))).files())
        .isZero();

    try (var log = new RandomAccessFile(photos.resolve("log").toFile(), "rw")) {
      log.write(1);
      watch(false, 20 * SECOND, InstantSource.fixed(written.plusSeconds(3600)));
    }
    assertThat(contents(dir.resolve("base/photos"))).containsOnlyKeys("a");
  }

  private Sent watch(boolean remove, long untilNs, InstantSource clock) throws IOException {
    var source = new TestSource(net, "trap", "base");
    source.cancelledWhen = () -> net.network.nowNs() > untilNs;
    return source.run(new WatchingSync(syncing(remove), clock));
  }
}
