package batsnet.internal.source.input;

import batsnet.core.BadInputException;
import batsnet.internal.source.input.TreeWalk.Root;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Ranges;
import batsnet.internal.wire.TreeFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the paths that a user has named into one {@link Input}. */
public final class Inputs {
  private Inputs() {}

  /**
   * Opens one file as a {@link FileInput}, and anything else as a {@link TreeInput}.
   *
   * @param name what to store it under, which needs a single path; or null for its own name
   * @param preserve whether loose files keep their mode and time, as folders always do
   */
  public static Input open(List<Path> paths, @Nullable String name, boolean preserve) {
    if (paths.isEmpty() || paths.size() > TreeFormat.MAX_TOP_ENTRIES) {
      throw new BadInputException(
          "a transfer takes 1 to "
              + TreeFormat.MAX_TOP_ENTRIES
              + " paths; a folder may hold any number");
    }
    if (name != null && paths.size() > 1) {
      throw new BadInputException("--name needs a single file or folder");
    }
    List<Root> roots =
        paths.stream().map(path -> new Root(path, name != null ? name : nameOf(path))).toList();
    if (roots.size() == 1 && !Files.isDirectory(paths.get(0))) {
      return FileInput.open(paths.get(0), roots.get(0).name(), preserve);
    }
    try {
      return new TreeInput(roots, preserve);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** "." and ".." go under the name of the folder that they stand for. */
  private static String nameOf(Path path) {
    String name = Utf8Paths.fileName(path);
    try {
      name = "..".startsWith(name) ? Utf8Paths.fileName(path.toRealPath()) : name;
    } catch (IOException reportedOnOpening) {
      return name;
    }
    return name.isEmpty() ? "root" : Ranges.name(name);
  }
}
