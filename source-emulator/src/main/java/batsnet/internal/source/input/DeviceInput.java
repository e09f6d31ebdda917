package batsnet.internal.source.input;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A device or a FIFO, named by its path. The first read opens it, since that waits for a FIFO's
 * writer. Any thread may close it, which ends a read that waits for bytes. Nothing can end the wait
 * for a writer, so that read fails only when one comes.
 */
final class DeviceInput implements Input {
  // The bits of a mode that give the kind of file, and their value for a socket.
  private static final int S_IFMT = 0170000;
  private static final int S_IFSOCK = 0140000;

  private final Path path;
  private final String name;
  private volatile @Nullable FileChannel channel;
  private volatile boolean closed;

  /** Throws if it is plain already that the path will not open. */
  DeviceInput(Path path, String name) throws IOException {
    this.path = path;
    this.name = name;
    path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
    if (((Integer) Files.getAttribute(path, "unix:mode") & S_IFMT) == S_IFSOCK) {
      throw new IOException("it is a socket");
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long size() {
    return UNKNOWN_SIZE;
  }

  @Override
  public int read(long position, byte[] into, int maxBytes) throws IOException {
    FileChannel open = channel;
    return (open != null ? open : open()).read(ByteBuffer.wrap(into, 0, maxBytes));
  }

  @Override
  public void close() throws IOException {
    closed = true;
    FileChannel open = channel;
    if (open != null) {
      open.close();
    }
  }

  private FileChannel open() throws IOException {
    if (closed) {
      throw new ClosedChannelException();
    }
    FileChannel open = FileChannel.open(path);
    channel = open;
    if (closed) {
      open.close();
    }
    return open;
  }
}
