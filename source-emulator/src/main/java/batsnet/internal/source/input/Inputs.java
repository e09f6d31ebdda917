package batsnet.internal.source.input;

import batsnet.core.BadInputException;
import batsnet.internal.listing.SortedWalk;
import batsnet.internal.source.input.TreeWalk.Root;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Ranges;
import batsnet.internal.wire.TreeFormat;
import batsnet.internal.wire.TreeTerms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns the paths that a user has named into one {@link Input}. */
public final class Inputs {
  private Inputs() {}

  /** Opens paths whose origin is not known, so that only an unchanged tree resumes. */
  public static Input open(List<Path> paths, @Nullable String name, boolean preserve) {
    return open(paths, name, preserve, 0);
  }

  /**
   * Opens one file as a {@link FileInput}, and anything else as a {@link TreeInput}.
   *
   * @param name what to store it under, which needs a single path; or null for its own name
   * @param preserve whether loose files keep their mode and time, as folders always do
   * @param origin see {@link TreeTerms}
   */
  public static Input open(List<Path> paths, @Nullable String name, boolean preserve, long origin) {
    List<Root> roots = roots(paths, name);
    if (roots.size() == 1 && !Files.isDirectory(paths.get(0))) {
      return FileInput.open(paths.get(0), roots.get(0).name(), preserve);
    }
    try {
      return new TreeInput(
          () -> new TreeWalk(roots, preserve),
          describe(roots.stream().map(Root::name).toList()),
          TreeTerms.of(origin),
          null,
          path -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Opens some entries of a tree, which the sink is to merge into its folder.
   *
   * @param fingerprint empty if they are too few to be worth resuming
   * @param onLeftOut told of each file that cannot be sent, on another thread
   */
  public static Input part(
      List<SortedWalk.Found> sorted,
      String name,
      boolean preserve,
      long origin,
      byte[] fingerprint,
      Consumer<Path> onLeftOut) {
    try {
      return new TreeInput(
          () -> new ListedWalk(sorted, preserve),
          name,
          new TreeTerms(origin, 0, true),
          fingerprint,
          onLeftOut);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The name that each path is to be stored under. */
  public static List<String> names(List<Path> paths, @Nullable String name) {
    return roots(paths, name).stream().map(Root::name).toList();
  }

  /** What to call paths of these names in logs. */
  public static String describe(List<String> names) {
    String all =
        names.size() == 1 ? names.get(0) : names.get(0) + " and " + (names.size() - 1) + " more";
    return Utf8Paths.bytes(all).length <= Manifest.MAX_NAME_BYTES ? all : names.size() + " paths";
  }

  private static List<Root> roots(List<Path> paths, @Nullable String name) {
    if (paths.isEmpty() || paths.size() > TreeFormat.MAX_TOP_ENTRIES) {
      throw new BadInputException(
          "a transfer takes 1 to "
              + TreeFormat.MAX_TOP_ENTRIES
              + " paths; a folder may hold any number");
    }
    if (name != null && paths.size() > 1) {
      throw new BadInputException("--name needs a single file or folder");
    }
    return paths.stream().map(path -> new Root(path, name != null ? name : nameOf(path))).toList();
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
