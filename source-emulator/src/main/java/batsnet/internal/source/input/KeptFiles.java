package batsnet.internal.source.input;

import static batsnet.internal.wire.Question.AboutLeftovers.PIECE_BYTES;

import batsnet.core.TransferException;
import batsnet.internal.listing.Stamp;
import batsnet.internal.wire.Digest;
import batsnet.internal.wire.Prefix;
import batsnet.internal.wire.SinkAnswer;
import batsnet.internal.wire.TreeFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * The files of a tree, and the starts of files, that all of its sinks have kept of earlier
 * transfers.
 */
public final class KeptFiles {
  /** Finds out which contents all sinks have. It gets up to {@link SinkAnswer#MAX_ITEMS}. */
  public interface Asker {
    IntPredicate ask(List<Digest> contents) throws TransferException;
  }

  static final KeptFiles NONE = new KeptFiles();

  /** A smaller file costs less to send than to ask about. */
  private static final int LEAST_BYTES = 64;

  /** The start of a file, or all of it. */
  private record Start(long version, long bytes, Digest content) {}

  private final LongSet kept = new LongSet();
  private final List<Start> unasked = new ArrayList<>();
  private final byte[] buffer = new byte[TreeFormat.CHUNK_BYTES];
  private long bytes;
  private Start lastKept = new Start(0, 0, Digest.FOLDER);

  private KeptFiles() {}

  /** Reads a whole tree, and asks about each file. */
  static KeptFiles find(Walk walk, Asker asker) throws IOException {
    var files = new KeptFiles();
    for (Walk.Step step = walk.next(); step != null; step = walk.next()) {
      if (step instanceof Walk.File file && file.size() >= LEAST_BYTES) {
        files.list(file.path(), asker);
      }
    }
    files.ask(asker);
    return files;
  }

  /** How much content they are. */
  long bytes() {
    return bytes;
  }

  /**
   * How much of a file's start is kept. It is 0 if the file has changed since it was asked about.
   */
  long bytesOf(Path file) throws IOException {
    if (bytes == 0) {
      return 0;
    }
    Stamp stamp = Stamp.of(file);
    long length = stamp.size();
    while (length > 0 && !kept.contains(key(stamp.version(), length))) {
      length = (length - 1) / PIECE_BYTES * PIECE_BYTES;
    }
    return length;
  }

  private void list(Path file, Asker asker) throws TransferException {
    var hasher = new Prefix.Hasher();
    try (InputStream in = Files.newInputStream(file)) {
      long version = Stamp.of(file).version();
      for (int count = buffer.length; count == buffer.length; ) {
        count = in.readNBytes(buffer, 0, buffer.length);
        hasher.add(buffer, 0, count);
        if (count < buffer.length || hasher.bytes() % PIECE_BYTES == 0) {
          unasked.add(new Start(version, hasher.bytes(), hasher.digest()));
        }
        if (unasked.size() == SinkAnswer.MAX_ITEMS) {
          ask(asker);
        }
      }
    } catch (TransferException e) {
      throw e;
    } catch (IOException reportedOnSending) {
      // The file is not asked about any further.
    }
  }

  private void ask(Asker asker) throws TransferException {
    IntPredicate isKept =
        unasked.isEmpty()
            ? item -> false
            : asker.ask(unasked.stream().map(Start::content).toList());
    for (int i = 0; i < unasked.size(); i++) {
      Start start = unasked.get(i);
      if (isKept.test(i)) {
        kept.add(key(start.version(), start.bytes()));
        bytes += start.bytes() - (start.version() == lastKept.version() ? lastKept.bytes() : 0);
        lastKept = start;
      }
    }
    unasked.clear();
  }

  private static long key(long version, long length) {
    return new SplittableRandom(version + length).nextLong();
  }
}
