package batsnet.internal.sink;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A file that grows under a hidden name. Its lock dies with the process, and so shows it alive. */
final class PartialFile implements Store.Entry {
  /** Gives a finished file its real name, and returns that. */
  interface Naming {
    Path apply(Path part) throws IOException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(PartialFile.class);

  private final Path folder;
  private final Naming naming;
  private final Path part;
  private final FileChannel channel;

  PartialFile(Path folder, Naming naming) throws IOException {
    this.folder = folder;
    this.naming = naming;
    part = folder.resolve(FileName.partial(UUID.randomUUID().toString()));
    channel = FileChannel.open(part, CREATE_NEW, WRITE);
    try {
      channel.tryLock();
    } catch (IOException e) {
      LOG.debug("cannot lock {}: {}", part, Failures.describe(e));
    }
  }

  static void removeIfAbandoned(Path part) {
    try (FileChannel channel = FileChannel.open(part, WRITE, LinkOption.NOFOLLOW_LINKS)) {
      if (channel.tryLock() != null) {
        Files.delete(part);
        LOG.info("removed the abandoned {}", part);
      }
    } catch (IOException | OverlappingFileLockException e) {
      LOG.debug("left {} alone: {}", part, e.toString());
    }
  }

  @Override
  public void append(byte[] content, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(StreamStore.WRITE_BYTES, length - done);
      done += channel.write(ByteBuffer.wrap(content, done, count));
    }
  }

  @Override
  public String commit() throws IOException {
    channel.force(true);
    Path file = naming.apply(part);
    discard();
    try (FileChannel directory = FileChannel.open(folder)) {
      directory.force(true);
    } catch (IOException e) {
      LOG.debug("cannot sync {}: {}", folder, Failures.describe(e));
    }
    return Utf8Paths.fileName(file);
  }

  @Override
  public void discard() {
    try (channel) {
      Files.deleteIfExists(part);
    } catch (IOException e) {
      LOG.warn("cannot remove {}: {}", part, Failures.describe(e));
    }
  }
}
