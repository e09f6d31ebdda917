package batsnet.internal.sink.folder;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.FileErrors;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A transfer that is being written to its claimed {@link Partial}. Data is synced before the record
 * counts it, so the record stays true after a loss of power.
 */
final class Draft implements Store.Entry {
  /** What becomes of the content. */
  sealed interface Purpose {}

  /** It gets a free name. If {@code resumable}, a record lets a later transfer carry on. */
  record NewEntry(boolean resumable) implements Purpose {}

  /** It replaces a file that the user has named. */
  record Replacement(Path file) implements Purpose {}

  private static final Logger LOG = LoggerFactory.getLogger(Draft.class);

  private final Partials partials;
  private final Partial partial;
  private final Purpose purpose;
  private final boolean resumable;
  private final Prefix.Hasher hasher = new Prefix.Hasher();
  private final Staged staged;
  private final long size;
  private volatile long writtenBytes;

  /**
   * Reads back what the manifest skips, and throws {@link Store.MismatchException} if it differs.
   */
  Draft(Partials partials, Partial partial, Manifest manifest, Purpose purpose) throws IOException {
    this.partials = partials;
    this.partial = partial;
    this.purpose = purpose;
    resumable = purpose instanceof NewEntry entry && entry.resumable();
    size = manifest.size();
    if (partial.isTree() != manifest.tree()) {
      throw new Store.MismatchException();
    }
    staged =
        manifest.tree() ? new StagedTree(partial, manifest) : new StagedFile(partial, manifest);
    writtenBytes = manifest.skipped().bytes();
    if (writtenBytes > 0) {
      rewind(manifest.skipped());
    }
  }

  /** How much more of the disk it will take, as far as is known. Any thread may ask. */
  long bytesToCome() {
    return Math.max(0, size - writtenBytes);
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes.
  public void append(byte[] content, int length) throws IOException {
    staged.append(content, length);
    writtenBytes += length;
    if (resumable) {
      hasher.add(content, 0, length);
    }
  }

  @Override
  public void checkpoint() throws IOException {
    partial.requireData();
    if (resumable) {
      staged.sync();
      record(new ResumeRecord(hasher.prefix()));
    }
  }

  @Override
  public Stored commit() throws IOException {
    staged.sync();
    partial.requireData();
    Stored stored = staged.finish();
    if (purpose instanceof Replacement replacement) {
      Files.move(partial.data, replacement.file(), StandardCopyOption.ATOMIC_MOVE);
    } else {
      stored = publish(stored);
    }
    end(partial::deleteData);
    return stored;
  }

  @Override
  public void confirm() {
    partials.forget(partial);
  }

  @Override
  public void suspend() {
    if (partial.hasRecord()) {
      end(() -> {});
      partials.tidy();
    } else {
      discard();
    }
  }

  @Override
  public void discard() {
    end(partial::delete);
  }

  private void rewind(Prefix skipped) throws IOException {
    try {
      staged.rewind(skipped.bytes(), hasher);
    } catch (FileSystemException cannotOpen) {
      // A failure to open, such as too many open files, does not mean that the data is damaged.
      staged.close();
      throw cannotOpen;
    } catch (IOException damaged) {
      LOG.warn("cannot read back {}: {}", partial.data, FileErrors.reason(damaged));
      staged.close();
      throw new Store.MismatchException();
    }
    try {
      if (!hasher.prefix().equals(skipped)) {
        throw new Store.MismatchException();
      }
      record(new ResumeRecord(skipped));
    } catch (IOException e) {
      staged.close();
      throw e;
    }
  }

  private Stored publish(Stored sent) throws IOException {
    long checksum = resumable ? StoredContent.checksum(partial, sent) : StoredContent.NO_CHECKSUM;
    var plan =
        new ResumeRecord(
            hasher.prefix(), Publisher.plan(partial, sent), checksum, staged.finalModes());
    record(plan);
    return Publisher.publish(partial, plan);
  }

  private void record(ResumeRecord next) throws IOException {
    if (resumable) {
      partial.write(next);
    }
  }

  private void end(Partials.Change last) {
    try {
      staged.close();
      last.apply();
    } catch (IOException e) {
      LOG.warn("cannot remove {}: {}", partial.data, FileErrors.reason(e));
    }
    partial.release();
    partials.ended(this);
  }
}
