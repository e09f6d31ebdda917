package batsnet.internal.sink.folder;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.FileErrors;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A transfer that is being written to its claimed {@link Partial}. Data is synced before a record
 * speaks of it, so the record is true whenever the power goes.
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
    if (resumable) {
      staged.sync();
      record(null, StoredContent.NO_CHECKSUM);
    }
  }

  @Override
  public Stored commit() throws IOException {
    staged.sync();
    Stored stored = staged.finish();
    if (purpose instanceof Replacement replacement) {
      Files.move(partial.data, replacement.file(), StandardCopyOption.ATOMIC_MOVE);
    } else {
      stored = publish(Publisher.plan(partial.folder, stored));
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
    if (partial.read().isPresent()) {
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
    } catch (IOException damaged) {
      LOG.warn("cannot read back {}: {}", partial.data, FileErrors.reason(damaged));
    }
    if (!hasher.prefix().equals(skipped)) {
      staged.close();
      throw new Store.MismatchException();
    }
    record(null, StoredContent.NO_CHECKSUM);
  }

  private Stored publish(Stored planned) throws IOException {
    long checksum =
        resumable ? StoredContent.checksum(partial, planned) : StoredContent.NO_CHECKSUM;
    record(planned, checksum);
    Stored stored = Publisher.publish(partial, planned);
    staged.published(stored);
    if (!stored.names().equals(planned.names())) {
      record(stored, checksum);
    }
    return stored;
  }

  private void record(@Nullable Stored stored, long checksum) throws IOException {
    if (resumable) {
      partial.write(new ResumeRecord(hasher.prefix(), stored, checksum));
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
