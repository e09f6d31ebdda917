package batsnet.internal.source.job;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.jni.Writers;
import batsnet.internal.listing.SortedWalk;
import batsnet.internal.listing.SortedWalk.Found;
import batsnet.internal.source.input.LongSet;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.internal.wire.Digest;
import batsnet.internal.wire.Span;
import batsnet.internal.wire.TreePath;
import batsnet.source.Sent;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Syncs again and again until it is cancelled. Each pass takes only what is new or has changed, and
 * is no longer being written. While there is nothing of that kind, the source sends nothing.
 */
public final class WatchingSync implements Job {
  private static final Logger LOG = LoggerFactory.getLogger(WatchingSync.class);

  /**
   * A file counts as written once it has not changed for this long, and no program has it open to
   * write.
   */
  private static final Duration STILL = Duration.ofSeconds(5);

  private static final Duration PAUSE = Duration.ofSeconds(1);

  /**
   * The pause after a pass is at least this many times as long as looking through the tree takes.
   */
  private static final int PAUSE_PER_LOOK = 10;

  // The pause after a failure doubles up to one of these. A sink that refuses has been sent data in
  // vain.
  private static final Duration LONGEST_AFTER_SILENCE = Duration.ofSeconds(8);
  private static final Duration LONGEST_AFTER_REFUSAL = Duration.ofMinutes(5);

  private final SyncSettings settings;
  private final InstantSource clock;
  private final Tally tally = new Tally();

  /** The entries that need nothing more, and those that the user has been warned of. */
  private LongSet known = new LongSet();

  /** Why the last pass has failed, or null. */
  private @Nullable Reason trouble;

  private Duration retryPause = PAUSE;

  /** {@code clock} is the one that files are stamped by. */
  public WatchingSync(SyncSettings settings, InstantSource clock) {
    this.settings = settings;
    this.clock = clock;
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public long deliveredBytes(long arrivedBytes) {
    return tally.deliveredBytes(arrivedBytes);
  }

  @Override
  public Sent run(Carrier carrier) {
    while (!carrier.isCancelled()) {
      carrier.rest(pass(carrier));
    }
    return tally.result();
  }

  /** Returns the pause before the next. */
  private Duration pass(Carrier carrier) {
    var news = new News();
    var attendance = new Attendance(carrier, Set.of(), trouble != null);
    long files = tally.files;
    long bytes = tally.bytes;
    long startNs = System.nanoTime();
    try {
      new SyncPass(settings, news, carrier, attendance, tally).run();
      known = news.stillKnown;
      if (attendance.results().isEmpty()) {
        return Collections.max(
            List.of(PAUSE, Duration.ofNanos(PAUSE_PER_LOOK * (System.nanoTime() - startNs))));
      }
      if (trouble != null) {
        LOG.info("the sinks are taking files again");
      }
      trouble = null;
      retryPause = attendance.isComplete() ? PAUSE : backOff(LONGEST_AFTER_REFUSAL);
      return retryPause;
    } catch (TransferException e) {
      return fail(e);
    } finally {
      if (tally.files > files) {
        LOG.info(
            "delivered {} {} of {}, {}",
            tally.files - files,
            tally.files - files == 1 ? "file" : "files",
            Printable.of(name()),
            Units.size(tally.bytes - bytes));
      }
    }
  }

  private Duration fail(TransferException failure) {
    boolean silence = failure.reason() == Reason.NO_ANSWER || failure.reason() == Reason.TIMED_OUT;
    Reason kind = silence ? Reason.NO_ANSWER : failure.reason();
    if (kind != trouble && kind != Reason.CANCELLED) {
      LOG.warn("{}; trying again until it works", failure.getMessage());
    }
    trouble = kind;
    retryPause = backOff(silence ? LONGEST_AFTER_SILENCE : LONGEST_AFTER_REFUSAL);
    return retryPause;
  }

  private Duration backOff(Duration longest) {
    return Collections.min(List.of(longest, retryPause.multipliedBy(2)));
  }

  /** One pass's choice of entries. It also collects what is known of those that still exist. */
  private final class News implements Selection {
    final LongSet stillKnown = new LongSet();

    @Override
    public boolean includes(Found entry) {
      return !isKnown(key(entry)) && (entry.stamp().isFolder() || isWritten(entry));
    }

    @Override
    public void settle(Found entry) {
      learn(key(entry));
    }

    @Override
    public boolean isNews(SortedWalk.Entry leftOut) {
      long key = ~key(leftOut.path(), 0);
      boolean news = !isKnown(key);
      learn(key);
      return news;
    }

    private boolean isKnown(long key) {
      boolean isKnown = known.contains(key);
      if (isKnown) {
        stillKnown.add(key);
      }
      return isKnown;
    }

    private void learn(long key) {
      known.add(key);
      stillKnown.add(key);
    }

    /** A time in the future is that of a clock which has since been set back. */
    private boolean isWritten(Found file) {
      Instant now = clock.instant();
      return Stream.of(file.stamp().modified(), file.stamp().changed())
              .allMatch(time -> Duration.between(time, now).abs().compareTo(STILL) >= 0)
          && !Writers.haveOpen(file.file());
    }
  }

  /** A folder's stamp changes with each new file, which is no news of the folder itself. */
  private static long key(Found entry) {
    return key(entry.path(), entry.stamp().isFile() ? entry.stamp().version() : 0);
  }

  private static long key(TreePath path, long version) {
    return Span.of(path, 0, new Digest(0, version)).digest().high();
  }
}
