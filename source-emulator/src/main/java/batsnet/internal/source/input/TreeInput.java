package batsnet.internal.source.input;

import batsnet.core.BadInputException;
import batsnet.internal.source.input.Walk.Step;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import batsnet.internal.wire.TreeFormat;
import batsnet.internal.wire.TreeTerms;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Folders and several files, read as one stream in {@link TreeFormat}. What cannot be read is named
 * in the log and left out.
 */
public final class TreeInput implements Input {
  private static final Logger LOG = LoggerFactory.getLogger(TreeInput.class);

  /**
   * Blocks are kept to about this many files. Opening and storing files takes time, which overlaps
   * with sending only if there is a next block to send.
   */
  private static final int FILES_PER_BLOCK = 500;

  private final Supplier<Walk> walks;
  private final Consumer<Path> onLeftOut;
  private final Manifest manifest;
  private final byte[] chunk = new byte[TreeFormat.CHUNK_BYTES];
  private final ByteBuffer pending =
      ByteBuffer.allocate(TreeFormat.CHUNK_HEADER_BYTES + chunk.length);
  private final byte[] fingerprint;
  private long measuredFiles;
  private Reading reading;
  private volatile KeptFiles kept = KeptFiles.NONE;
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
    final Walk walk = walks.get();
    final KeptFiles leftOut = kept;
    @Nullable FileSnapshot file;
    Path path = Path.of("");
    long fileBytes;
    long keptBytes;
    long steps;
    long files;
    long bytes;
    long unreadable;
    long skipped;
  }

  /** {@code onLeftOut} is told of each file that a pass cannot send. */
  TreeInput(
      Supplier<Walk> walks,
      String name,
      TreeTerms terms,
      byte @Nullable [] fingerprint,
      Consumer<Path> onLeftOut)
      throws IOException {
    this.walks = walks;
    this.onLeftOut = onLeftOut;
    manifest = new Manifest(name, true, measure(), null, Prefix.NONE).on(terms);
    reading = new Reading();
    this.fingerprint = fingerprint != null ? fingerprint : Fingerprint.of(this);
  }

  /** Asks which files the sinks have kept, and has further passes leave those out. */
  public void leaveOutKept(KeptFiles.Asker asker) throws IOException {
    try (Walk walk = walks.get()) {
      kept = KeptFiles.find(walk, asker);
    }
  }

  @Override
  public void forgetKept() {
    kept = KeptFiles.NONE;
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
    TreeTerms terms = manifest.terms();
    return manifest.on(new TreeTerms(terms.origin(), kept.bytes(), terms.merged()));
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
      if (step instanceof Walk.File file) {
        reading.path = file.path();
        reading.fileBytes = 0;
        reading.keptBytes = reading.leftOut.bytesOf(file.path());
        reading.file = file.open();
      }
      putHeader(pending, step);
    } catch (IOException e) {
      leaveOut(reading.path, FileErrors.reason(e));
    }
    if (step instanceof Walk.Unreadable unreadable) {
      leaveOut(unreadable.path(), unreadable.reason());
    } else if (step instanceof Walk.Skipped skipped) {
      reading.skipped++;
      warnOnce("skipped " + Printable.of(skipped.path().toString()) + ": it is " + skipped.kind());
    }
  }

  private void putChunk(FileSnapshot file) throws IOException {
    int length = 0;
    try {
      if (reading.fileBytes < reading.keptBytes) {
        putKept(file);
        return;
      }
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

  /** The sink compares what it has kept with the digest of what is read here. */
  private void putKept(FileSnapshot file) throws IOException {
    var hasher = new Prefix.Hasher();
    while (hasher.bytes() < reading.keptBytes) {
      int count =
          file.read(
              hasher.bytes(),
              chunk,
              0,
              (int) Math.min(chunk.length, reading.keptBytes - hasher.bytes()));
      if (count < 0) {
        throw new IOException("it changed while being read");
      }
      hasher.add(chunk, 0, count);
    }
    TreeFormat.putKept(pending, hasher.bytes(), hasher.digest());
    reading.fileBytes = hasher.bytes();
  }

  private void leaveOut(Path path, String reason) {
    onLeftOut.accept(path);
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
    try (Walk walk = walks.get()) {
      for (Step step = walk.next(); step != null; step = walk.next()) {
        putHeader(header.clear(), step);
        bytes += header.position();
        if (step instanceof Walk.File file) {
          bytes += TreeFormat.chunkedBytes(file.size());
          measuredFiles++;
        } else if (step instanceof Walk.Unreadable root && bytes == 0) {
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
    if (step instanceof Walk.File file) {
      TreeFormat.putFile(out, file.name(), file.attributes());
    } else if (step instanceof Walk.Folder folder) {
      TreeFormat.putFolder(out, folder.name(), folder.attributes());
    } else if (step instanceof Walk.FolderEnd) {
      TreeFormat.putFolderEnd(out);
    }
  }
}
