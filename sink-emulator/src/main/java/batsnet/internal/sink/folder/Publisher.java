package batsnet.internal.sink.folder;

import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Moves whole content out of its partial, to names that replace nothing. The names are chosen and
 * recorded first, and each step can be done again, so a sink that is killed midway finishes the job
 * at its next start and stores nothing twice.
 */
final class Publisher {

  private Publisher() {}

  /**
   * Chooses a free name for each name that the content was sent with, and keeps those that are free
   * already.
   */
  static Stored plan(Partial partial, Path folder, Stored sent) throws IOException {
    List<FileName> wanted = sent.names().stream().map(FileName::of).toList();
    String[] names = new String[wanted.size()];
    Set<String> taken = new HashSet<>();
    var copies = new CopyNumbers();
    for (int place = 0; place < names.length; place++) {
      requireStaged(staged(partial, place));
      String name = wanted.get(place).numbered(0);
      if (FileName.isFree(folder, name) && taken.add(name)) {
        names[place] = name;
      }
    }
    for (int place = 0; place < names.length; place++) {
      if (names[place] == null) {
        names[place] = wanted.get(place).firstFree(folder, taken, copies);
        taken.add(names[place]);
      }
    }
    return new Stored(List.of(names), sent.files(), sent.bytes());
  }

  /** Returns the names in fact given, which differ where one was taken meanwhile or is refused. */
  static Stored publish(Partial partial, ResumeRecord plan) throws IOException {
    return carryOut(partial, plan, false);
  }

  /**
   * Does what a killed sink has left undone of {@link #publish}. It reads all of the content first,
   * and if that is not what the record says, does nothing and returns false.
   */
  static boolean finish(Partial partial, ResumeRecord plan) throws IOException {
    List<String> names = Objects.requireNonNull(plan.stored()).names();
    List<Path> tops = new ArrayList<>();
    for (String name : names) {
      Path staged = staged(partial, tops.size());
      tops.add(
          Files.notExists(staged)
              ? plan.folder(partial.folder).resolve(Utf8Paths.exact(name))
              : staged);
    }
    boolean intact =
        partial.isTree()
            ? StoredContent.isTreeIntact(tops, plan)
            : names.size() == 1 && StoredContent.isFileIntact(partial.channel(), plan);
    if (intact) {
      carryOut(partial, plan, true);
    }
    return intact;
  }

  private static Stored carryOut(Partial partial, ResumeRecord plan, boolean again)
      throws IOException {
    Stored planned = Objects.requireNonNull(plan.stored());
    Path folder = plan.folder(partial.folder);
    if (!FileName.isFolder(folder)) {
      Files.createDirectory(folder);
    }
    List<String> names = new ArrayList<>();
    var copies = new CopyNumbers();
    for (String name : planned.names()) {
      Path staged = staged(partial, names.size());
      boolean done = again && isPlaced(staged, folder.resolve(Utf8Paths.exact(name)));
      names.add(done ? name : place(staged, folder, name, copies));
    }
    var stored = new Stored(names, planned.files(), planned.bytes());
    if (!stored.equals(planned) && partial.hasRecord()) {
      partial.write(
          new ResumeRecord(plan.synced(), stored, plan.checksum(), plan.modes(), plan.subfolder()));
    }
    Disk.syncFolders(Stream.of(folder, partial.folder).distinct().toList());
    for (var mode : plan.modes().entrySet()) {
      Path path = folder.resolve(Utf8Paths.exact(names.get(mode.getKey())));
      if (!Files.isSymbolicLink(path)) {
        Disk.setMode(path, mode.getValue());
      }
    }
    return plan.fromTop(stored);
  }

  private static Path staged(Partial partial, int place) {
    return partial.isTree() ? TreeBuilder.top(partial, place) : partial.data;
  }

  private static void requireStaged(Path staged) throws IOException {
    if (Files.notExists(staged)) {
      throw Partial.gone(staged);
    }
  }

  private static boolean isPlaced(Path staged, Path planned) throws IOException {
    return Files.notExists(staged) || (Files.exists(planned) && Files.isSameFile(staged, planned));
  }

  private static String place(Path staged, Path folder, String name, CopyNumbers copies)
      throws IOException {
    requireStaged(staged);
    FileName.Creation move =
        Files.isDirectory(staged)
            ? to -> Files.move(staged, to)
            : to -> Disk.linkOrMove(staged, to);
    synchronized (Disk.NAMING) {
      return Utf8Paths.fileName(FileName.of(name).create(folder, copies, move));
    }
  }
}
