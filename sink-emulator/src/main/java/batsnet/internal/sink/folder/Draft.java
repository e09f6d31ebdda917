package batsnet.internal.sink.folder;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A transfer that is being written to its claimed {@link Partial}. Data is synced before the record
 * counts it, so the record stays true after a loss of power.
 */
final class Draft implements Store.Entry {
  /** What becomes of the content. */
  sealed interface Purpose {}

  /**
   * It gets a free name, or is merged. If {@code resumable}, a record lets a later transfer carry
   * on.
   */
  record NewEntry(boolean resumable, Layout layout) implements Purpose {}

  /** It replaces a file that the user has named. */
  record Replacement(Path file) implements Purpose {}

  private static final Logger LOG = LoggerFactory.getLogger(Draft.class);

  private final Partials partials;
  private final Partial partial;
  private final Purpose purpose;
  private final boolean resumable;
  private final Prefix.Hasher hasher = new Prefix.Hasher();
  private final Staged staged;
  private final Manifest manifest;
  private final Leftovers leftovers;
  private volatile long writtenBytes;

  /**
   * Reads back what the manifest skips, and throws {@link Store.MismatchException} if it differs.
   */
  Draft(Partials partials, Leftovers leftovers, Partial partial, Manifest manifest, Purpose purpose)
      throws IOException {
    this.partials = partials;
    this.partial = partial;
    this.purpose = purpose;
    resumable = purpose instanceof NewEntry entry && entry.resumable();
    this.manifest = manifest;
    this.leftovers = leftovers;
    if (partial.isTree() != manifest.tree()) {
      throw new Store.MismatchException();
    }
    staged =
        manifest.tree()
            ? new StagedTree(partial, manifest, leftovers)
            : new StagedFile(partial, manifest);
    writtenBytes = manifest.skipped().bytes();
    if (writtenBytes > 0) {
      rewind(manifest.skipped());
    }
    if (resumable && Leftovers.serve(manifest)) {
      leftovers.mark(partial, manifest.terms().origin());
    }
  }

  /** How much more of the disk it will take, as far as is known. Any thread may ask. */
  long bytesToCome() {
    return Math.max(0, manifest.size() - writtenBytes);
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
    Stored stored;
    if (purpose instanceof NewEntry entry) {
      stored =
          staged instanceof StagedTree tree && manifest.terms().merged()
              ? merge(tree, entry.layout())
              : publish(staged.finish(), entry.layout());
    } else {
      stored = staged.finish();
      Files.move(partial.data, ((Replacement) purpose).file(), StandardCopyOption.ATOMIC_MOVE);
    }
    end(partial::deleteData);
    if (Leftovers.serve(manifest)) {
      leftovers.clear(manifest.terms().origin());
    }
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
    } catch (FileSystemException | Store.MismatchException notDamaged) {
      // A failure to open, such as too many open files, does not mean that the data is damaged.
      staged.close();
      throw notDamaged;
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

  private Stored publish(Stored sent, Layout layout) throws IOException {
    long checksum = resumable ? StoredContent.checksum(partial, sent) : StoredContent.NO_CHECKSUM;
    Path folder = layout.make(partial.folder, manifest.source());
    var plan =
        new ResumeRecord(
            hasher.prefix(),
            Publisher.plan(partial, folder, sent),
            checksum,
            staged.finalModes(),
            layout.bySource() ? Utf8Paths.fileName(folder) : "");
    record(plan);
    return Publisher.publish(partial, plan);
  }

  /** The record goes first, since a resume would write to files that by then have their names. */
  private Stored merge(StagedTree tree, Layout layout) throws IOException {
    if (partial.hasRecord()) {
      partial.deleteRecord();
      Disk.syncFolders(List.of(partial.folder));
    }
    return tree.merge(layout);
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
