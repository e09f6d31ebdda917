package batsnet.internal.sink.folder;

import batsnet.internal.jni.FileTimes;
import batsnet.internal.text.FileErrors;
import batsnet.internal.wire.Attributes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives one transfer's files their modes and times, and warns once if a time cannot be kept. */
final class AttributeWriter {
  private static final Logger LOG = LoggerFactory.getLogger(AttributeWriter.class);

  // Every file system can store the times between these two. Others may be clamped to its range
  // without an error.
  private static final Instant FIRST_EVERYWHERE = Instant.parse("1980-01-02T00:00:00Z");
  private static final Instant LAST_EVERYWHERE = Instant.parse("2038-01-01T00:00:00Z");

  /** FAT rounds modification times to this step. */
  private static final Duration COARSEST_STEP = Duration.ofSeconds(2);

  private boolean warned;

  /** Sets a mode and a time, as far as the file system keeps them. */
  void apply(@Nullable Attributes attributes, Path path) {
    if (attributes != null) {
      setTime(path, attributes.modified());
      Disk.setMode(path, attributes.mode());
    }
  }

  /** As {@link #apply}, but a restarted sink can still read and write the file. */
  void applyWhileStaged(@Nullable Attributes attributes, Path file) {
    if (attributes != null) {
      apply(attributes.withMode(attributes.mode() | Disk.OWNER_READS_AND_WRITES), file);
    }
  }

  /** Sets the mode of a file, if {@link #applyWhileStaged} has left it wider. */
  static void restrict(@Nullable Attributes attributes, Path file) {
    if (attributes != null && isWiderWhileStaged(attributes)) {
      Disk.setMode(file, attributes.mode());
    }
  }

  static boolean isWiderWhileStaged(Attributes attributes) {
    return (attributes.mode() & Disk.OWNER_READS_AND_WRITES) != Disk.OWNER_READS_AND_WRITES;
  }

  private void setTime(Path path, Instant time) {
    try {
      FileTimes.set(path, time);
      if (time.isBefore(FIRST_EVERYWHERE) || time.isAfter(LAST_EVERYWHERE)) {
        Instant kept = Files.getLastModifiedTime(path).toInstant();
        if (Math.abs(kept.getEpochSecond() - time.getEpochSecond()) > COARSEST_STEP.toSeconds()) {
          warn(time, "the nearest that can be set here is " + kept);
        }
      }
    } catch (IOException e) {
      warn(time, FileErrors.reason(e));
    } catch (UnsupportedOperationException e) {
      warn(time, "the file system keeps no times");
    }
  }

  private void warn(Instant time, String why) {
    if (!warned) {
      warned = true;
      LOG.warn("cannot keep the modification time {}: {}", time, why);
    }
  }
}
