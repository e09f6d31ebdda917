package batsnet.internal.sink.folder;

import batsnet.core.BadInputException;
import batsnet.internal.sink.Store;
import batsnet.internal.sink.Store.Held;
import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.SettingsFile.Entry;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.SinkAnswer;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stores each transfer in one folder. Content grows under a hidden name, and gets its own only when
 * it is whole and synced. Nothing that is there is replaced, unless the {@link Layout} says so.
 */
public final class FolderStore implements Store {
  private static final Logger LOG = LoggerFactory.getLogger(FolderStore.class);

  private final Path folder;
  private final Partials partials;
  private final Leftovers leftovers;
  private final Layout layout;

  public FolderStore(Path folder) {
    this(folder, Layout.PLAIN);
  }

  /** Makes the folder if need be, and clears up after sinks that were killed. */
  public FolderStore(Path folder, Layout layout) {
    this.layout = layout;
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      this.folder = folder.toRealPath();
    } catch (FileAlreadyExistsException e) {
      throw new BadInputException(folder + " is not a folder");
    } catch (IOException e) {
      throw new BadInputException("cannot use the folder " + folder + ": " + FileErrors.reason(e));
    }
    try {
      folder.getFileSystem().provider().checkAccess(folder, AccessMode.WRITE, AccessMode.EXECUTE);
    } catch (IOException e) {
      throw new BadInputException("cannot write to " + folder + ": " + FileErrors.reason(e));
    }
    partials = new Partials(this.folder);
    leftovers = new Leftovers(this.folder, partials);
    partials.tidy();
  }

  @Override
  public Entry create(Manifest manifest) throws IOException {
    return start(anonymous(), manifest, new Draft.NewEntry(false, layout));
  }

  /** An entry for a file of this folder that the user has named, and that it may replace. */
  public Entry replacing(Path file, Manifest manifest) throws IOException {
    return start(anonymous(), manifest, new Draft.Replacement(file));
  }

  @Override
  public Entry resume(long contentId, Manifest manifest) throws IOException {
    Partial partial = partial(contentId);
    try {
      Optional<Entry> entry = resume(partial, manifest);
      if (entry.isPresent()) {
        return entry.get();
      }
    } catch (Partial.TakenException e) {
      LOG.debug("{}", e.getMessage());
    } catch (IOException e) {
      if (e instanceof MismatchException || FileErrors.isDiskFull(e)) {
        throw e;
      }
      // Start afresh. If the folder itself is at fault, that fails too and reports the error.
      LOG.warn("cannot use {}: {}", partial.data, FileErrors.reason(e));
    }
    return create(manifest);
  }

  @Override
  public void requireRoom(long bytes) throws IOException {
    partials.requireRoom(bytes);
  }

  @Override
  public Held find(long contentId) {
    Partial partial = partial(contentId);
    try {
      Optional<ResumeRecord> record = partial.hasData() ? partial.read() : published(partial);
      return record
          .map(held -> new Held(held.synced().bytes(), !partial.hasData()))
          .orElse(Held.NOTHING);
    } catch (IOException e) {
      LOG.warn("{}", FileErrors.reason(e));
      return Held.NOTHING;
    }
  }

  @Override
  public boolean hasLeftovers() {
    return !partials.trees().isEmpty();
  }

  @Override
  public SinkAnswer answer(Question question, Manifest manifest) throws IOException {
    if (question instanceof Question.AboutLeftovers aboutLeftovers) {
      return leftovers.answer(aboutLeftovers, manifest.terms().origin());
    }
    Optional<Path> top = layout.find(folder, manifest.source());
    return question instanceof Question.AboutFolder aboutFolder && top.isPresent()
        ? new Inventory(folder, top.get(), layout, aboutFolder).answer()
        : new SinkAnswer(List.of());
  }

  @Override
  public byte[] identity() {
    try {
      String host = HostIdentity.read(Path.of("/"));
      Object inode = Files.readAttributes(folder, BasicFileAttributes.class).fileKey();
      return Utf8Paths.bytes(host + inode + folder);
    } catch (IOException notLinux) {
      return new byte[0];
    }
  }

  @Override
  public void tidy() {
    partials.tidy();
  }

  /** Empty if another transfer is at work on the partial. */
  private Optional<Entry> resume(Partial partial, Manifest manifest) throws IOException {
    partials.finishPublishing(partial);
    Optional<ResumeRecord> published = published(partial);
    if (published.isPresent()
        && published.get().synced().equals(manifest.skipped())
        && layout
            .find(folder, manifest.source())
            .equals(Optional.of(published.get().folder(folder)))
        && StoredContent.isIntact(folder, published.get(), manifest.tree())) {
      Stored stored = Objects.requireNonNull(published.get().stored());
      return Optional.of(new AlreadyStored(partial, published.get().fromTop(stored)));
    }
    return partials.claim(partial)
        ? Optional.of(start(partial, manifest, new Draft.NewEntry(true, layout)))
        : Optional.empty();
  }

  private Entry start(Partial claimed, Manifest manifest, Draft.Purpose purpose)
      throws IOException {
    Draft draft;
    try {
      if (!manifest.tree() && partials.isTooLarge(manifest.size())) {
        throw new IOException("FAT takes no file of 4 GiB or more");
      }
      if (manifest.skipped().bytes() == 0 || !claimed.holdsData()) {
        clear(claimed, manifest);
        claimed.open(manifest);
        // Another sink may have written a record before the data was locked.
        claimed.deleteRecord();
      }
      draft = new Draft(partials, leftovers, claimed, manifest, purpose);
    } catch (IOException e) {
      try {
        if (claimed.holdsData() && (e instanceof MismatchException || !claimed.hasRecord())) {
          clear(claimed, manifest);
        }
      } catch (IOException also) {
        e.addSuppressed(also);
      }
      claimed.release();
      throw e;
    }
    try {
      partials.reserve(draft);
    } catch (IOException e) {
      draft.suspend();
      throw e;
    }
    return draft;
  }

  /** Deletes partial data that cannot be resumed, but for the files that a tree may yet use. */
  private void clear(Partial claimed, Manifest manifest) throws IOException {
    if (Leftovers.serve(manifest)) {
      leftovers.salvage(claimed, manifest.terms().origin());
    }
    claimed.delete();
  }

  /** The record of content that has been stored whole, and that no source has confirmed. */
  private Optional<ResumeRecord> published(Partial partial) throws IOException {
    return partial
        .read()
        .filter(record -> !partial.hasData() && StoredContent.isPresent(folder, record));
  }

  private Partial partial(long contentId) {
    return new Partial(folder, HexFormat.of().toHexDigits(contentId));
  }

  private Partial anonymous() throws IOException {
    Partial partial = new Partial(folder, UUID.randomUUID().toString());
    partials.claim(partial);
    return partial;
  }

  /** A transfer that skips all of its content, and needs only to be confirmed. */
  private final class AlreadyStored implements Entry {
    private final Partial partial;
    private final Stored stored;

    AlreadyStored(Partial partial, Stored stored) {
      this.partial = partial;
      this.stored = stored;
    }

    /**
     * Refuses more bytes: the content has grown since it was stored, and a published file is never
     * appended to.
     */
    @Override
    public void append(byte[] content, int length) throws MismatchException {
      if (length > 0) {
        partials.forget(partial);
        throw new MismatchException();
      }
    }

    @Override
    public Stored commit() {
      return stored;
    }

    @Override
    public void confirm() {
      partials.forget(partial);
    }

    @Override
    public void discard() {}
  }
}
