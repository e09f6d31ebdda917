package batsnet.internal.gf;

import static java.util.Objects.checkFromIndexSize;

import java.util.Arrays;

/**
 * The kernel for any machine. It treats a {@code long} as eight elements and applies Horner's rule
 * to the bits of the coefficients: double the sum, then add each row whose coefficient has the next
 * bit. That leaves only shifts and XORs over arrays, which the JIT compiler turns into vector code.
 */
final class JavaKernel implements Kernel {
  // Sources are copied to the heap a tile at a time, since loops over a buffer are not vectorised.
  private static final int TILE_ROWS = 16;
  private static final int TILE_WORDS = 256;

  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long REDUCTION = (Gf256.POLYNOMIAL & 0xFF) * LOW_BITS;

  private static final ThreadLocal<Tile> TILES = ThreadLocal.withInitial(Tile::new);

  @Override
  public String name() {
    return "java";
  }

  @Override
  public void multiply(
      byte[] matrix, Slab src, int[] srcRows, int srcCount, Slab dst, int[] dstRows, int dstCount) {
    for (int i = 0; i < dstCount; i++) {
      dst.clear(dstRows[i]);
    }
    multiplyAdd(matrix, src, srcRows, srcCount, dst, dstRows, dstCount);
  }

  @Override
  public void multiplyAdd(
      byte[] matrix, Slab src, int[] srcRows, int srcCount, Slab dst, int[] dstRows, int dstCount) {
    dst.checkSameRowBytes(src);
    checkFromIndexSize(0, srcCount, srcRows.length);
    checkFromIndexSize(0, dstCount, dstRows.length);
    Tile tile = TILES.get();
    int rowWords = dst.strideBytes() / Long.BYTES;
    for (int word = 0; word < rowWords; word += TILE_WORDS) {
      int width = Math.min(TILE_WORDS, rowWords - word);
      for (int first = 0; first < srcCount; first += TILE_ROWS) {
        int height = Math.min(TILE_ROWS, srcCount - first);
        for (int j = 0; j < height; j++) {
          src.words()
              .get(src.start(srcRows[first + j]) / Long.BYTES + word, tile.rows[j], 0, width);
        }
        for (int i = 0; i < dstCount; i++) {
          int target = dst.start(dstRows[i]) / Long.BYTES + word;
          dst.words().get(target, tile.total, 0, width);
          tile.addToTotal(matrix, i * srcCount + first, height, width);
          dst.words().put(target, tile.total, 0, width);
        }
      }
    }
  }

  private static final class Tile {
    private static final long[] ZEROS = new long[TILE_WORDS];

    final long[][] rows = new long[TILE_ROWS][TILE_WORDS];
    final long[] total = new long[TILE_WORDS];
    private final long[] sum = new long[TILE_WORDS];

    // Rows are added four at a time, so up to three rows of zeros fill the last group.
    private final long[][] chosen = new long[TILE_ROWS + 3][];

    void addToTotal(byte[] matrix, int offset, int height, int width) {
      Arrays.fill(sum, 0, width, 0);
      for (int bit = 7; bit >= 0; bit--) {
        // A branch on these random bits would be mispredicted half the time.
        int count = 0;
        for (int j = 0; j < height; j++) {
          chosen[count] = rows[j];
          count += (matrix[offset + j] >> bit) & 1;
        }
        Arrays.fill(chosen, count, count + 3, ZEROS);
        for (int j = 0; j < count; j += 4) {
          add(sum, chosen[j], chosen[j + 1], chosen[j + 2], chosen[j + 3], width);
        }
        if (bit > 0) {
          timesTwo(sum, width);
        }
      }
      add(total, sum, ZEROS, ZEROS, ZEROS, width);
    }

    private static void timesTwo(long[] words, int width) {
      for (int k = 0; k < width; k++) {
        long carries = (words[k] >>> 7) & LOW_BITS;
        long carryMask = (carries << 8) - carries;
        words[k] = ((words[k] << 1) & ~LOW_BITS) ^ (carryMask & REDUCTION);
      }
    }

    private static void add(long[] to, long[] a, long[] b, long[] c, long[] d, int width) {
      for (int k = 0; k < width; k++) {
        to[k] ^= a[k] ^ b[k] ^ c[k] ^ d[k];
      }
    }
  }
}
