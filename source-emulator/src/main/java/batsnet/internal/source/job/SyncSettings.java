package batsnet.internal.source.job;

import batsnet.core.BadInputException;
import batsnet.internal.listing.Stamp;
import batsnet.internal.source.input.Inputs;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a sync sends.
 *
 * @param tops the files and folders, without links in their paths, by the names to store them under
 * @param name what to call it in logs
 * @param origin see {@link TreeTerms}
 * @param preserve whether files among the tops keep their mode and time
 * @param remove whether to delete each file that the sinks have
 */
public record SyncSettings(
    Map<String, Path> tops, String name, long origin, boolean preserve, boolean remove) {
  /** Checks the paths that a user has named. {@code name} is as for {@link Inputs#open}. */
  public static SyncSettings of(
      List<Path> paths, @Nullable String name, long origin, boolean preserve, boolean remove) {
    List<String> names = Inputs.names(paths, name);
    Map<String, Path> tops = new HashMap<>();
    for (int i = 0; i < paths.size(); i++) {
      // A slash would be taken for one more level of folders.
      if (tops.put(names.get(i).replace('/', '_'), realPath(paths.get(i), remove)) != null) {
        throw new BadInputException(
            "two paths are named "
                + Printable.of(names.get(i))
                + "; sync each with a --name of its own");
      }
    }
    return new SyncSettings(tops, Inputs.describe(names), origin, preserve, remove);
  }

  private static Path realPath(Path path, boolean remove) {
    String shown = Printable.of(path.toString());
    try {
      Stamp stamp = Stamp.of(path);
      if (!stamp.isFile() && !stamp.isFolder()) {
        throw new BadInputException(
            "--sync takes files and folders, and " + shown + " is a device, pipe or socket");
      }
      if (remove && stamp.isFile() && Files.isSymbolicLink(path)) {
        throw new BadInputException(
            shown + " is a link; --remove-source-files needs the file itself");
      }
      path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      return path.toRealPath();
    } catch (IOException e) {
      throw new BadInputException("cannot read " + shown + ": " + FileErrors.reason(e));
    }
  }
}
