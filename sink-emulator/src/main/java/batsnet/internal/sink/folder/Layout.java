package batsnet.internal.sink.folder;

import batsnet.internal.wire.NodeName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Where in a sink's folder content goes.
 *
 * @param bySource each source has a subfolder of its name
 * @param replace a sync replaces a file that differs, instead of storing the new one beside it
 */
public record Layout(boolean bySource, boolean replace) {
  public static final Layout PLAIN = new Layout(false, false);

  /** The subfolder of the sources that give no name. */
  private static final String NAMELESS = "unnamed";

  /** The folder for a source's content. It is made if need be. */
  Path make(Path out, String source) throws IOException {
    return bySource ? subfolder(source).makeFolder(out, null) : out;
  }

  /** The same, if it is there. */
  Optional<Path> find(Path out, String source) {
    return bySource ? subfolder(source).findFolder(out) : Optional.of(out);
  }

  /** Whether a file that comes under this name takes the place of the one at this path. */
  boolean replaces(MergedFolder folder, String name, Path file) {
    return replace
        && folder.isAsSent(file, name)
        && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS);
  }

  private static FileName subfolder(String source) {
    return FileName.of(source.equals(NodeName.NONE) ? NAMELESS : source);
  }
}
