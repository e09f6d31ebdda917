package batsnet.internal.wire;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.DoubleSupplier;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * A block's content as one raw DEFLATE stream (RFC 1951), which stands for at most {@link
 * Limits#MAX_BLOCK_BYTES}. Pieces that look random are stored in it as they are, which costs no
 * time.
 */
public final class Deflated {
  /** Takes the first {@code length} of some bytes, which it must not keep. */
  public interface Reader {
    void take(byte[] bytes, int length) throws IOException;
  }

  private static final int PIECE_BYTES = 32 << 10;
  private static final int SAMPLE_BYTES = 256;

  /** A smaller saving is not worth the sink's time. */
  private static final double MOST_KEPT = 0.95;

  private Deflated() {}

  /** Whether a quick look finds enough that is not random. */
  public static boolean mayPay(byte[] content, int length) {
    long promising = 0;
    for (int start = 0; start < length; start += PIECE_BYTES) {
      int bytes = Math.min(PIECE_BYTES, length - start);
      promising += looksRandom(content, start, bytes) ? 0 : bytes;
    }
    return promising > (1 - MOST_KEPT) * length;
  }

  /**
   * Compresses content in place if that pays, and returns the length that it then has.
   *
   * @param timeSpent how much of the time that all of it may take has gone. From 1 on, the rest is
   *     only stored
   */
  public static int compress(byte[] content, int length, DoubleSupplier timeSpent) {
    ByteBuffer out = ByteBuffer.allocate((int) (MOST_KEPT * length));
    Deflater deflater = new Deflater(Deflater.BEST_SPEED, true);
    try {
      for (int start = 0; start < length && out.hasRemaining(); start += PIECE_BYTES) {
        int bytes = Math.min(PIECE_BYTES, length - start);
        int level =
            looksRandom(content, start, bytes)
                ? Deflater.NO_COMPRESSION
                : level(timeSpent.getAsDouble(), (double) out.position() / length);
        // A new level holds only for the input that comes after the next call.
        deflater.setLevel(level);
        deflater.deflate(out);
        deflater.setInput(content, start, bytes);
        while (!deflater.needsInput() && out.hasRemaining()) {
          deflater.deflate(out);
        }
      }
      deflater.finish();
      while (!deflater.finished() && out.hasRemaining()) {
        deflater.deflate(out);
      }
    } finally {
      deflater.end();
    }
    if (!out.hasRemaining()) {
      return length;
    }
    System.arraycopy(out.array(), 0, content, 0, out.position());
    return out.position();
  }

  /** Gives a reader what a stream stands for, piece by piece, and returns how much that was. */
  public static int expand(byte[] stream, int length, Reader reader) throws IOException {
    byte[] piece = new byte[8 * PIECE_BYTES];
    Inflater inflater = new Inflater(true);
    try {
      inflater.setInput(stream, 0, length);
      while (!inflater.finished()) {
        int count = inflater.inflate(piece);
        if (count == 0 && !inflater.finished()) {
          throw new IOException("a compressed block is cut short");
        }
        if (inflater.getBytesWritten() > Limits.MAX_BLOCK_BYTES) {
          throw new IOException("a compressed block expands beyond the largest block");
        }
        reader.take(piece, count);
      }
      return (int) inflater.getBytesWritten();
    } catch (DataFormatException e) {
      throw new IOException("a compressed block is malformed", e);
    } finally {
      inflater.end();
    }
  }

  /**
   * The time is a share of what the content would take on the line. So while less of it has gone
   * than the share of the content that has come out, the line is the slower, and harder work pays.
   */
  private static int level(double timeSpent, double shareOut) {
    if (timeSpent >= 1) {
      return Deflater.NO_COMPRESSION;
    }
    return timeSpent < shareOut ? Deflater.DEFAULT_COMPRESSION : Deflater.BEST_SPEED;
  }

  /**
   * Counts the pairs of equal bytes in a sample. One pair in 256 is equal by chance, and about one
   * in 20 in text. The stride is odd, so that it meets every column of binary records.
   */
  private static boolean looksRandom(byte[] content, int start, int length) {
    int[] seen = new int[256];
    int stride = Math.max(0, length / SAMPLE_BYTES - 1) | 1;
    int samples = 0;
    int equalPairs = 0;
    for (int i = 0; i < length; i += stride) {
      equalPairs += seen[Byte.toUnsignedInt(content[start + i])]++;
      samples++;
    }
    double byChance = samples * (samples - 1) / 2.0 / seen.length;
    return equalPairs <= 1.5 * byChance;
  }
}
