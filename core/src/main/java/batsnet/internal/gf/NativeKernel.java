package batsnet.internal.gf;

import static java.util.Objects.checkFromIndexSize;

import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A kernel in C, from {@code src/main/c}.
 *
 * <p>A product is cut into tiles, and each tile's rows and coefficients are copied to direct
 * memory. That copy checks every index, so the C code sees only what is in bounds. It also spares
 * the C code any call back into the JVM to pin an array, which would cost more than a short
 * product.
 */
final class NativeKernel implements Kernel {
  /** The kernels, fastest first. The C code knows each by its index in this list. */
  private static final List<String> NAMES = List.of("gfni", "avx2", "neon");

  private static final ThreadLocal<Tile> TILES = ThreadLocal.withInitial(Tile::new);

  private final int id;

  private NativeKernel(int id) {
    this.id = id;
  }

  /** Returns the kernels that this processor runs. The library must be loaded. */
  static List<Kernel> supported() {
    List<Kernel> kernels = new ArrayList<>();
    for (int id = 0; id < NAMES.size(); id++) {
      if (runs(id)) {
        kernels.add(new NativeKernel(id));
      }
    }
    return kernels;
  }

  @Override
  public String name() {
    return NAMES.get(id);
  }

  @Override
  public void multiply(
      byte[] matrix, Slab src, int[] srcRows, int srcCount, Slab dst, int[] dstRows, int dstCount) {
    multiplyTiles(matrix, src, srcRows, srcCount, dst, dstRows, dstCount, false);
  }

  @Override
  public void multiplyAdd(
      byte[] matrix, Slab src, int[] srcRows, int srcCount, Slab dst, int[] dstRows, int dstCount) {
    multiplyTiles(matrix, src, srcRows, srcCount, dst, dstRows, dstCount, true);
  }

  private void multiplyTiles(
      byte[] matrix,
      Slab src,
      int[] srcRows,
      int srcCount,
      Slab dst,
      int[] dstRows,
      int dstCount,
      boolean add) {
    dst.checkSameRowBytes(src);
    checkFromIndexSize(0, srcCount, srcRows.length);
    checkFromIndexSize(0, dstCount, dstRows.length);
    Tile tile = TILES.get();
    try {
      // With no sources, one pass is still needed to write the empty sum.
      for (int j = 0; j == 0 || j < srcCount; j += Tile.ROWS) {
        int columns = Math.min(Tile.ROWS, srcCount - j);
        tile.putRows(Tile.SRC_ROWS, src, srcRows, j, columns);
        for (int i = 0; i < dstCount; i += Tile.ROWS) {
          int rows = Math.min(Tile.ROWS, dstCount - i);
          tile.putRows(Tile.DST_ROWS, dst, dstRows, i, rows);
          tile.putMatrix(matrix, i * srcCount + j, srcCount, rows, columns);
          multiplyTile(
              id,
              tile.slab.address(),
              src.address(),
              columns,
              dst.address(),
              rows,
              dst.strideBytes(),
              add || j > 0);
        }
      }
    } finally {
      // Only addresses went to C, and they do not keep the memory from being freed.
      Reference.reachabilityFence(src);
      Reference.reachabilityFence(dst);
    }
  }

  /** The {@code struct tile} of kernel.h. */
  private static final class Tile {
    static final int ROWS = 64;
    static final int SRC_ROWS = 0;
    static final int DST_ROWS = SRC_ROWS + ROWS * Integer.BYTES;
    static final int MATRIX = DST_ROWS + ROWS * Integer.BYTES;

    final Slab slab = Slab.allocate(1, MATRIX + ROWS * ROWS);
    private final ByteBuffer memory = slab.memory();

    void putRows(int field, Slab owner, int[] rows, int first, int count) {
      for (int k = 0; k < count; k++) {
        memory.putInt(field + k * Integer.BYTES, owner.start(rows[first + k]));
      }
    }

    void putMatrix(byte[] matrix, int corner, int matrixColumns, int rows, int columns) {
      if (columns == matrixColumns) {
        memory.put(MATRIX, matrix, corner, rows * columns);
        return;
      }
      for (int i = 0; i < rows; i++) {
        memory.put(MATRIX + i * columns, matrix, corner + i * matrixColumns, columns);
      }
    }
  }

  static native long address(ByteBuffer buffer);

  private static native boolean runs(int id);

  private static native void multiplyTile(
      int id, long tile, long src, int srcCount, long dst, int dstCount, int rowBytes, boolean add);
}
