package batsnet.internal.sink.folder;

import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Moves whole content out of its partial, to names that replace nothing. The names are chosen and
 * recorded first, and each step can be done again, so a sink that is killed midway finishes the job
 * at its next start and stores nothing twice.
 */
final class Publisher {
  /** Without hard links, seeing that a name is free and taking it are two steps. */
  private static final Object NAMING = new Object();

  private Publisher() {}

  /** Chooses free names for content that came with these. */
  static Stored plan(Path folder, Stored sent) {
    List<String> names =
        sent.names().stream().map(name -> FileName.of(name).firstFree(folder)).toList();
    return new Stored(names, sent.files(), sent.bytes());
  }

  /** Returns the names in fact given, which differ where one was taken meanwhile or is refused. */
  static Stored publish(Partial partial, Stored planned) throws IOException {
    List<String> names = new ArrayList<>();
    boolean tree = partial.isTree();
    for (String name : planned.names()) {
      Path staged = tree ? TreeBuilder.top(partial, names.size()) : partial.data;
      names.add(place(staged, partial.folder, name));
    }
    Disk.syncFolders(List.of(partial.folder));
    return new Stored(names, planned.files(), planned.bytes());
  }

  private static String place(Path staged, Path folder, String name) throws IOException {
    Path planned = folder.resolve(Utf8Paths.of(name));
    if (!Files.exists(staged) || (Files.exists(planned) && Files.isSameFile(staged, planned))) {
      return name;
    }
    FileName.Creation move =
        Files.isDirectory(staged)
            ? to -> Files.move(staged, to)
            : to -> Disk.linkOrMove(staged, to);
    synchronized (NAMING) {
      return Utf8Paths.fileName(FileName.of(name).create(folder, move));
    }
  }
}
