package batsnet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CellTest {
  private final CellCipher cipher = new CellCipher(Samples.KEY, 1, TunnelData.OUTWARD);

  @Test
  void framesComeOutOfACellThatCodingHasPadded() {
    byte[] padded = Arrays.copyOf(sealed(), 500);

    assertThat(Frame.readAll(cipher.open(padded))).isEqualTo(Samples.FRAMES);
    assertThat(CellCipher.serial(padded)).isEqualTo(7);
  }

  @Test
  void aCellWithAnyByteChangedDoesNotOpen() {
    assertThat(IntStream.range(0, sealed().length))
        .allSatisfy(
            at -> {
              byte[] cell = sealed();
              cell[at] ^= 1;
              assertThat(cipher.open(cell)).isNull();
            });
  }

  @Test
  void aCellOpensInNoOtherTunnelOrLane() {
    assertThat(new CellCipher(Samples.KEY, 2, TunnelData.OUTWARD).open(sealed())).isNull();
    assertThat(new CellCipher(Samples.KEY, 1, 5).open(sealed())).isNull();
  }

  @Test
  void aFrameOfAnUnknownKindIsSkipped() {
    ByteBuffer cell = ByteBuffer.allocate(100).put(new byte[] {99, 0, 2, 1, 1});
    new Frame.Challenge(5).write(cell);

    assertThat(Frame.readAll(cell.flip())).containsExactly(new Frame.Challenge(5));
  }

  @Test
  void aPieceThatOverrunsItsDatagramSpoilsTheCell() {
    ByteBuffer cell = ByteBuffer.allocate(100);
    new Frame.Challenge(5).write(cell);
    new Frame.Piece(1, 2, 10, 8, ByteBuffer.allocate(3)).write(cell);

    assertThat(Frame.readAll(cell.flip())).isEmpty();
  }

  private byte[] sealed() {
    byte[] cell = new byte[200];
    ByteBuffer frames = CellCipher.frames(cell);
    Samples.FRAMES.forEach(frame -> frame.write(frames));
    return Arrays.copyOf(cell, cipher.seal(7, cell, frames));
  }
}
