package batsnet.internal.source.job;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import batsnet.internal.jni.Writers;
import batsnet.internal.listing.SortedWalk.Found;
import batsnet.internal.listing.Stamp;
import batsnet.internal.wire.Span;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file or folder, and what it held when it was listed. */
record Listed(Found found, Span span) {
  boolean isFile() {
    return found.stamp().isFile();
  }

  /**
   * Deletes the file, unless it has changed since it was listed or a program has it open for
   * writing. It reads the file again, since not every change shows in a stamp.
   */
  boolean removeIfUnchanged() throws IOException {
    Path file = found.file();
    boolean unchanged =
        hasSameStamp() && found.span().equals(span) && !Writers.haveOpen(file) && hasSameStamp();
    if (unchanged) {
      Files.delete(file);
    }
    return unchanged;
  }

  private boolean hasSameStamp() throws IOException {
    return Stamp.of(found.file(), NOFOLLOW_LINKS).equals(found.stamp());
  }
}
