package batsnet.internal.sink.folder;

import batsnet.internal.text.FileErrors;
import batsnet.internal.text.SafeName;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Attributes;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A name from the network, made safe for a file: it names one entry of the folder it is used in.
 */
record FileName(String stem, String extension) {
  /** Makes a file or folder at a path, and fails if something is there. */
  interface Creation {
    void at(Path path) throws IOException;
  }

  private static final int MAX_BYTES = 255;
  private static final int MAX_EXTENSION_CHARS = 16;

  /** A stem of this length fits eCryptfs and other file systems with short names. */
  private static final int PORTABLE_STEM_CHARS = 100;

  private static final Pattern NOT_ON_FAT = Pattern.compile("[\"*:<>?|\\p{Cs}]|[. ]$");
  private static final Pattern NOT_PORTABLE = Pattern.compile("[^\\w.-]|\\.$");

  static FileName of(String sent) {
    String name = SafeName.of(sent);
    int dot = name.lastIndexOf('.');
    return dot > 0 && name.length() - dot <= MAX_EXTENSION_CHARS
        ? new FileName(name.substring(0, dot), name.substring(dot))
        : new FileName(name, "");
  }

  /** Whether a name is one that {@link #of} could give. */
  static boolean isSafe(String name) {
    FileName safe = of(name);
    return name.equals(safe.stem + safe.extension) && Utf8Paths.bytes(name).length <= MAX_BYTES;
  }

  /**
   * Creates something in a folder under this name, with a number if the name is taken, and in ever
   * plainer spellings if the file system refuses it. Returns the path that it got.
   */
  Path create(Path folder, CopyNumbers copies, Creation creation) throws IOException {
    try {
      return createNumbered(folder, copies, creation);
    } catch (IOException refusal) {
      for (FileName plainer : FileErrors.isDiskFull(refusal) ? List.<FileName>of() : plainer()) {
        try {
          return plainer.createNumbered(folder, copies, creation);
        } catch (IOException e) {
          refusal.addSuppressed(e);
        }
      }
      throw refusal;
    }
  }

  /** The name and its numbered forms in a folder, up to the first that is free. */
  Stream<Path> copiesIn(Path folder) {
    return IntStream.iterate(0, copy -> !isFree(folder, numbered(copy)), copy -> copy + 1)
        .mapToObj(copy -> folder.resolve(Utf8Paths.exact(numbered(copy))));
  }

  /** The folder that stands for this name. It has a number if a file or a link has the name. */
  Optional<Path> findFolder(Path parent) {
    return copiesIn(parent).filter(FileName::isFolder).findFirst();
  }

  /** The same, made if need be. It then gets the mode, with all rights for its owner. */
  Path makeFolder(Path parent, @Nullable Attributes attributes) throws IOException {
    return create(
        parent,
        new CopyNumbers(),
        path -> {
          try {
            Files.createDirectory(path);
            if (attributes != null) {
              Disk.setMode(path, attributes.mode() | Disk.OWNER_ONLY);
            }
          } catch (FileAlreadyExistsException taken) {
            if (!isFolder(path)) {
              throw taken;
            }
          }
        });
  }

  static boolean isFolder(Path path) {
    return Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
  }

  /** The first of the name's numbered forms that is neither in the folder nor {@code taken}. */
  String firstFree(Path folder, Set<String> taken, CopyNumbers copies) {
    int copy = 0;
    while (taken.contains(numbered(copy)) || !isFree(folder, numbered(copy))) {
      copy = copy == 0 ? copies.next(folder, this) : copy + 1;
    }
    copies.given(folder, this, copy);
    return numbered(copy);
  }

  static boolean isFree(Path folder, String name) {
    return !Files.exists(folder.resolve(Utf8Paths.exact(name)), LinkOption.NOFOLLOW_LINKS);
  }

  private Path createNumbered(Path folder, CopyNumbers copies, Creation creation)
      throws IOException {
    for (int copy = 0; ; copy = copy == 0 ? copies.next(folder, this) : copy + 1) {
      Path path = folder.resolve(Utf8Paths.exact(numbered(copy)));
      try {
        creation.at(path);
        copies.given(folder, this, copy);
        return path;
      } catch (FileAlreadyExistsException taken) {
        // The next number may be free.
      }
    }
  }

  private List<FileName> plainer() {
    FileName portable = of(NOT_PORTABLE.matcher(numbered(0)).replaceAll("_"));
    int kept = Math.min(portable.stem.length(), PORTABLE_STEM_CHARS);
    return List.of(
        of(NOT_ON_FAT.matcher(numbered(0)).replaceAll("_")),
        new FileName(portable.stem.substring(0, kept), portable.extension),
        new FileName("file", ""));
  }

  /** The name itself for copy 0, and then name-1.txt, name-2.txt and so on. */
  String numbered(int copy) {
    String end = (copy == 0 ? "" : "-" + copy) + extension;
    String start = stem;
    while (Utf8Paths.bytes(start + end).length > MAX_BYTES) {
      start = start.substring(0, start.offsetByCodePoints(start.length(), -1));
    }
    return start + end;
  }
}
