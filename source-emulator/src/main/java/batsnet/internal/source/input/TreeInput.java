package batsnet.internal.source.input;

import batsnet.core.BadInputException;
import batsnet.internal.source.input.TreeWalk.Root;
import batsnet.internal.source.input.TreeWalk.Step;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import batsnet.internal.wire.TreeFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Folders and several files, read as one stream in {@link TreeFormat}. What cannot be read is named
 * in the log and left out.
 */
final class TreeInput implements Input {
  private static final Logger LOG = LoggerFactory.getLogger(TreeInput.class);

  /**
   * Blocks are kept to about this many files. Opening and storing files takes time, which overlaps
   * with sending only if there is a next block to send.
   */
  private static final int FILES_PER_BLOCK = 500;

  private final List<Root> roots;
  private final boolean preserve;
  private final Manifest manifest;
  private final byte[] chunk = new byte[TreeFormat.CHUNK_BYTES];
  private final ByteBuffer pending =
      ByteBuffer.allocate(TreeFormat.CHUNK_HEADER_BYTES + chunk.length);
  private final byte[] fingerprint;
  private long measuredFiles;
  private Reading reading;
  private volatile Totals totals = new Totals(0, 0, 0, 0);

  /** The last step that drew a warning, so that a second reading repeats none. */
  private long warnedSteps;

  /**
   * The most unreadable entries in any pass over the tree, since an earlier pass may have gone to
   * another sink.
   */
  private long mostUnreadable;

  /** One pass over the tree, from its start. */
  private final class Reading {
    final TreeWalk walk = new TreeWalk(roots, preserve);
    @Nullable FileSnapshot file;
    Path path = Path.of("");
    long fileBytes;
    long steps;
    long files;
    long bytes;
    long unreadable;
    long skipped;
  }

  TreeInput(List<Root> roots, boolean preserve) throws IOException {
    this.roots = roots;
    this.preserve = preserve;
    manifest = new Manifest(describe(roots), true, measure(), null, Prefix.NONE);
    reading = new Reading();
    fingerprint = Fingerprint.of(this);
  }

  @Override
  public String name() {
    return manifest.name();
  }

  @Override
  public long size() {
    return manifest.size();
  }

  @Override
  public Manifest manifest() {
    return manifest;
  }

  @Override
  public byte[] fingerprint() {
    return fingerprint.clone();
  }

  @Override
  public long preferredBlockBytes() {
    return measuredFiles < 2 * FILES_PER_BLOCK
        ? Long.MAX_VALUE
        : size() / measuredFiles * FILES_PER_BLOCK;
  }

  @Override
  public Optional<Totals> totals() {
    return Optional.of(totals);
  }

  @Override
  public synchronized int read(long position, byte[] into, int maxBytes) throws IOException {
    if (position == 0) {
      close();
      reading = new Reading();
      pending.limit(0);
    }
    int done = 0;
    while (done < maxBytes && (pending.hasRemaining() || refill())) {
      int count = Math.min(pending.remaining(), maxBytes - done);
      pending.get(into, done, count);
      done += count;
    }
    return done > 0 ? done : -1;
  }

  @Override
  public synchronized void close() throws IOException {
    closeFile();
    reading.walk.close();
  }

  /** Puts the next header or chunk into {@link #pending}, unless the tree has ended. */
  private boolean refill() throws IOException {
    pending.clear();
    if (reading.file != null) {
      putChunk(reading.file);
    }
    while (pending.position() == 0) {
      Step step = reading.walk.next();
      if (step == null) {
        totals = new Totals(reading.files, reading.bytes, mostUnreadable, reading.skipped);
        break;
      }
      reading.steps++;
      take(step);
    }
    return pending.flip().hasRemaining();
  }

  private void take(Step step) {
    try {
      if (step instanceof TreeWalk.File file) {
        reading.path = file.path();
        reading.fileBytes = 0;
        reading.file = file.open();
      }
      putHeader(pending, step);
    } catch (IOException e) {
      leaveOut(reading.path, FileErrors.reason(e));
    }
    if (step instanceof TreeWalk.Unreadable unreadable) {
      leaveOut(unreadable.path(), unreadable.reason());
    } else if (step instanceof TreeWalk.Skipped skipped) {
      reading.skipped++;
      warnOnce("skipped " + Printable.of(skipped.path().toString()) + ": it is " + skipped.kind());
    }
  }

  private void putChunk(FileSnapshot file) throws IOException {
    int length = 0;
    try {
      for (int count = 0; count >= 0 && length < chunk.length; length += Math.max(0, count)) {
        count = file.read(reading.fileBytes + length, chunk, length, chunk.length - length);
      }
    } catch (IOException e) {
      leaveOut(reading.path, FileErrors.reason(e));
      TreeFormat.putWithdrawal(pending);
      closeFile();
      return;
    }
    TreeFormat.putChunk(pending, chunk, length);
    reading.fileBytes += length;
    if (length < chunk.length) {
      reading.files++;
      reading.bytes += reading.fileBytes;
      closeFile();
    }
  }

  private void leaveOut(Path path, String reason) {
    String warning = "cannot send " + Printable.of(path.toString()) + ": " + reason;
    if (++reading.unreadable > mostUnreadable) {
      mostUnreadable = reading.unreadable;
      LOG.warn(warning);
      warnedSteps = Math.max(warnedSteps, reading.steps);
    } else {
      warnOnce(warning);
    }
  }

  private void warnOnce(String warning) {
    if (reading.steps > warnedSteps) {
      warnedSteps = reading.steps;
      LOG.warn(warning);
    }
  }

  private void closeFile() throws IOException {
    FileSnapshot open = reading.file;
    reading.file = null;
    if (open != null) {
      open.close();
    }
  }

  /** The length of the stream if nothing changes meanwhile. Refuses roots that yield nothing. */
  private long measure() throws IOException {
    ByteBuffer header = ByteBuffer.allocate(TreeFormat.MAX_HEADER_BYTES);
    String refusal = "there is no file or folder to send, only links, devices or pipes";
    long bytes = 0;
    try (TreeWalk walk = new TreeWalk(roots, preserve)) {
      for (Step step = walk.next(); step != null; step = walk.next()) {
        putHeader(header.clear(), step);
        bytes += header.position();
        if (step instanceof TreeWalk.File file) {
          bytes += TreeFormat.chunkedBytes(file.size());
          measuredFiles++;
        } else if (step instanceof TreeWalk.Unreadable root && bytes == 0) {
          refusal = "cannot read " + Printable.of(root.path().toString()) + ": " + root.reason();
        }
      }
    }
    if (bytes == 0) {
      throw new BadInputException(refusal);
    }
    return bytes;
  }

  private static void putHeader(ByteBuffer out, Step step) {
    if (step instanceof TreeWalk.File file) {
      TreeFormat.putFile(out, file.name(), file.attributes());
    } else if (step instanceof TreeWalk.Folder folder) {
      TreeFormat.putFolder(out, folder.name(), folder.attributes());
    } else if (step instanceof TreeWalk.FolderEnd) {
      TreeFormat.putFolderEnd(out);
    }
  }

  private static String describe(List<Root> roots) {
    String first = roots.get(0).name();
    String all = roots.size() == 1 ? first : first + " and " + (roots.size() - 1) + " more";
    return Utf8Paths.bytes(all).length <= Manifest.MAX_NAME_BYTES ? all : roots.size() + " paths";
  }
}
