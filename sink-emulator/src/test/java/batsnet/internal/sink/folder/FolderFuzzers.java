package batsnet.internal.sink.folder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Manifest;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/** Jazzer's targets for what names files in a sink's folder. */
public final class FolderFuzzers {
  private static final Path FOLDER = Path.of("/inbox");

  private FolderFuzzers() {}

  /** A record is refused, or names only entries of the folder and can be written and read again. */
  public static final class ResumeRecords {
    private ResumeRecords() {}

    public static void fuzzerTestOneInput(byte[] content) {
      ResumeRecord record = ResumeRecord.parse(content).orElse(null);
      if (record == null) {
        return;
      }
      assertEquals(Optional.of(record), ResumeRecord.parse(record.format()));
      assertTrue(record.synced().bytes() >= 0);
      if (!record.subfolder().isEmpty()) {
        assertIsAnEntry(record.subfolder());
      }
      if (record.stored() != null) {
        record.stored().names().forEach(FolderFuzzers::assertIsAnEntry);
      }
    }
  }

  /** Whatever name a source sends becomes that of one entry, which a record can hold. */
  public static final class FileNames {
    private FileNames() {}

    public static void fuzzerTestOneInput(byte[] sent) {
      int length = Math.min(sent.length, Manifest.MAX_NAME_BYTES);
      String name =
          FileName.of(Utf8Paths.name(sent, 0, length))
              .firstFree(FOLDER, Set.of(), new CopyNumbers());
      assertIsAnEntry(name);
      assertTrue(FileName.isSafe(name), name);
    }
  }

  private static void assertIsAnEntry(String name) {
    Path path = FOLDER.resolve(Utf8Paths.exact(name));
    assertEquals(FOLDER, path.normalize().getParent(), name);
    assertEquals(name, Utf8Paths.fileName(path));
    assertTrue(!name.startsWith(Partial.PREFIX), name);
  }
}
