package batsnet.internal.source.input;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that is too large to be pinned on opening, and of which a first piece has been read. */
class FileSnapshotTest {
  private static final int SIZE = 200_000;
  private static final int PIECE_BYTES = 30_000;

  private final byte[] longer = new byte[SIZE + 500];
  private final ByteArrayOutputStream read = new ByteArrayOutputStream();
  private Path file;
  private FileSnapshot snapshot;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    new SplittableRandom(1).nextBytes(longer);
    file = Files.write(folder.resolve("f"), Arrays.copyOf(longer, SIZE));
    snapshot = new FileSnapshot(file, SIZE - 1);
    readPiece();
  }

  @AfterEach
  void close() throws IOException {
    snapshot.close();
  }

  @Test
  void aLogEndsWhereItDidWhenItWasFirstSeenToGrow() throws IOException {
    Files.write(file, Arrays.copyOfRange(longer, SIZE, longer.length), APPEND);
    while (readPiece()) {
      Files.writeString(file, "more", APPEND);
    }
    assertThat(read.toByteArray()).isEqualTo(longer);
    assertThat(snapshot.size()).isEqualTo(longer.length);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, SIZE - 1})
  void aChangeToWhatWasReadOrToTheOldEndIsAFailure(int changedAt) throws IOException {
    longer[changedAt]++;
    Files.write(file, longer, WRITE);
    assertThatIOException().isThrownBy(this::readRest).withMessageContaining("changed");
  }

  @Test
  void aChangeBetweenThoseYieldsTheWholeNewVersion() throws IOException {
    longer[SIZE / 2]++;
    Files.write(file, longer, WRITE);
    assertThat(readRest()).isEqualTo(longer);
  }

  @Test
  void aSecondChangeIsAFailure() throws IOException {
    Files.write(file, longer, WRITE);
    readPiece();
    longer[SIZE / 2]++;
    Files.write(file, Arrays.copyOf(longer, SIZE + 600), WRITE);
    assertThatIOException().isThrownBy(this::readRest).withMessageContaining("changed");
  }

  private byte[] readRest() throws IOException {
    return readPiece() ? readRest() : read.toByteArray();
  }

  private boolean readPiece() throws IOException {
    byte[] piece = new byte[PIECE_BYTES];
    int count = snapshot.read(read.size(), piece, 0, piece.length);
    read.write(piece, 0, Math.max(0, count));
    return count >= 0;
  }
}
