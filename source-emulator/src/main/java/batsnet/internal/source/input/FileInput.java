package batsnet.internal.source.input;

import batsnet.core.BadInputException;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;

/** One regular file, as it was when it was opened. */
public final class FileInput implements Input {
  private final FileSnapshot file;
  private final Manifest manifest;
  private final byte[] fingerprint;

  private FileInput(FileSnapshot file, Manifest manifest) throws IOException {
    this.file = file;
    this.manifest = manifest;
    this.fingerprint = Fingerprint.of(this);
  }

  /** Opens a file without its mode and time. */
  public static Input open(Path path, String name) {
    return open(path, name, false);
  }

  /**
   * Opens a file, or as a stream whatever has no true length: a FIFO, a device, a file in /sys.
   *
   * @param preserve whether the copy is to keep the file's mode and time
   */
  public static Input open(Path path, String name, boolean preserve) {
    try {
      PosixFileAttributes found = Files.readAttributes(path, PosixFileAttributes.class);
      if (found.isDirectory()) {
        throw new BadInputException(Printable.of(path.toString()) + " is a folder");
      }
      if (!found.isRegularFile()) {
        return new DeviceInput(path, name);
      }
      FileSnapshot file = new FileSnapshot(path);
      var manifest =
          new Manifest(
              name,
              false,
              file.size(),
              preserve ? FileSnapshot.attributes(path, found) : null,
              Prefix.NONE);
      try {
        return new FileInput(file, manifest);
      } catch (IOException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw new BadInputException(
          "cannot read " + Printable.of(path.toString()) + ": " + FileErrors.reason(e));
    }
  }

  @Override
  public String name() {
    return manifest.name();
  }

  @Override
  public long size() {
    return file.size();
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
  public int read(long position, byte[] into, int maxBytes) throws IOException {
    return file.read(position, into, 0, maxBytes);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
