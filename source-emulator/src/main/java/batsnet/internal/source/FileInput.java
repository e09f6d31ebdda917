package batsnet.internal.source;

import batsnet.core.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

/** A regular file. Reading fails once it changes, so the sink never gets a mix of two versions. */
public final class FileInput implements Input {
  private final Path path;
  private final String name;
  private final FileChannel channel;
  private final BasicFileAttributes original;

  private FileInput(Path path, String name, FileChannel channel, BasicFileAttributes original) {
    this.path = path;
    this.name = name;
    this.channel = channel;
    this.original = original;
  }

  /** Opens a file, or as a stream whatever has no length: a FIFO, a device, a file in /proc. */
  public static Input open(Path path, String name) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      if (attributes.isDirectory()) {
        throw new BadInputException(path + " is a folder; to send one, pipe it through tar");
      }
      FileChannel channel = FileChannel.open(path);
      return attributes.isRegularFile() && attributes.size() > 0
          ? new FileInput(path, name, channel, attributes)
          : new StreamInput(name, Channels.newInputStream(channel));
    } catch (NoSuchFileException e) {
      throw new BadInputException("cannot read " + path + ": no such file");
    } catch (AccessDeniedException e) {
      throw new BadInputException("cannot read " + path + ": permission denied");
    } catch (IOException e) {
      throw new BadInputException("cannot read " + e.getMessage());
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long size() {
    return original.size();
  }

  @Override
  public int read(long position, byte[] into, int maxBytes) throws IOException {
    int count = channel.read(ByteBuffer.wrap(into, 0, maxBytes), position);
    if (count < 0 || channel.size() != size() || isModified()) {
      throw new IOException("it changed while being read");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  /** A file that was renamed, replaced or deleted is still whole behind the open channel. */
  private boolean isModified() throws IOException {
    try {
      BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
      return Objects.equals(now.fileKey(), original.fileKey())
          && !now.lastModifiedTime().equals(original.lastModifiedTime());
    } catch (NoSuchFileException e) {
      return false;
    }
  }
}
