package batsnet.internal.sink;

import batsnet.core.BadInputException;
import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * Stores each transfer as a file in one folder. A file grows under a hidden name, locked, and gets
 * its own only when it is whole and synced. A sent name never overwrites a file.
 */
public final class FolderStore implements Store {
  private final Path folder;

  /** Makes the folder if need be, and clears away partial files that no sink is writing. */
  public FolderStore(Path folder) {
    this.folder = folder;
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (!Files.isWritable(folder)) {
        throw new BadInputException("cannot write to " + folder + ": permission denied");
      }
      try (DirectoryStream<Path> parts = Files.newDirectoryStream(folder, FileName.partial("*"))) {
        parts.forEach(PartialFile::removeIfAbandoned);
      }
    } catch (FileAlreadyExistsException e) {
      throw new BadInputException(folder + " is not a folder");
    } catch (IOException e) {
      throw new BadInputException("cannot use the folder " + folder + ": " + Failures.describe(e));
    }
  }

  @Override
  public Entry create(String name) throws IOException {
    return new PartialFile(folder, part -> giveFreeName(part, FileName.of(name)));
  }

  /** An entry for a file of this folder that the user has named, and that it may replace. */
  public Entry replacing(Path file) throws IOException {
    return new PartialFile(folder, part -> Files.move(part, file, StandardCopyOption.ATOMIC_MOVE));
  }

  private Path giveFreeName(Path part, FileName name) throws IOException {
    int copy = 0;
    while (true) {
      try {
        return linkOrMove(part, folder.resolve(Utf8Paths.of(name.numbered(copy))));
      } catch (FileAlreadyExistsException taken) {
        copy++;
      }
    }
  }

  /** A hard link takes a name only if it is free, in one step. FAT has none, and must rename. */
  private static Path linkOrMove(Path part, Path target) throws IOException {
    try {
      return Files.createLink(target, part);
    } catch (IOException | UnsupportedOperationException e) {
      return Files.move(part, target);
    }
  }
}
