package batsnet.internal.gf;

import static java.util.Objects.checkFromIndexSize;
import static java.util.Objects.checkIndex;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/**
 * Rows of equal length in direct memory. Each is aligned and padded to 64 bytes, so a kernel works
 * in whole vectors and has no tail to handle. The padding's content means nothing.
 *
 * <p>All access is absolute: threads may share a slab while none writes a row that another uses.
 */
public final class Slab {
  static final int ALIGNMENT_BYTES = 64;

  private static final byte[] ZEROS = new byte[2048];

  private final ByteBuffer memory;
  private final LongBuffer words;
  private final int rows;
  private final int rowBytes;
  private final int strideBytes;
  private long address;

  private Slab(ByteBuffer memory, int rows, int rowBytes) {
    this.memory = memory;
    this.words = memory.asLongBuffer();
    this.rows = rows;
    this.rowBytes = rowBytes;
    this.strideBytes = bytesFor(1, rowBytes);
  }

  /** Returns a slab of zeros, whose memory is freed when it and its views are collected. */
  public static Slab allocate(int rows, int rowBytes) {
    ByteBuffer unaligned = ByteBuffer.allocateDirect(bytesFor(rows, rowBytes) + ALIGNMENT_BYTES);
    int start = -unaligned.alignmentOffset(0, ALIGNMENT_BYTES) & (ALIGNMENT_BYTES - 1);
    ByteBuffer aligned = unaligned.slice(start, bytesFor(rows, rowBytes));
    return new Slab(aligned.order(ByteOrder.nativeOrder()), rows, rowBytes);
  }

  /** Returns the capacity that a shape needs, padding included. */
  public static int bytesFor(int rows, int rowBytes) {
    long stride = ((long) rowBytes + ALIGNMENT_BYTES - 1) & -ALIGNMENT_BYTES;
    if (rows < 0 || rowBytes < 0 || rows * stride > Integer.MAX_VALUE - ALIGNMENT_BYTES) {
      throw new IllegalArgumentException("no slab has " + rows + " rows of " + rowBytes + " bytes");
    }
    return (int) (rows * stride);
  }

  /** Returns a view of the same memory, not cleared. The shape must fit the capacity. */
  public Slab reshape(int rows, int rowBytes) {
    checkFromIndexSize(0, bytesFor(rows, rowBytes), capacityBytes());
    return new Slab(memory, rows, rowBytes);
  }

  /** Returns a view of some of the rows. */
  public Slab slice(int firstRow, int rows) {
    checkFromIndexSize(firstRow, rows, this.rows);
    ByteBuffer part = memory.slice(firstRow * strideBytes, rows * strideBytes);
    return new Slab(part.order(ByteOrder.nativeOrder()), rows, rowBytes);
  }

  public int capacityBytes() {
    return memory.capacity();
  }

  public int rows() {
    return rows;
  }

  public int rowBytes() {
    return rowBytes;
  }

  /** Fills a row from {@code src}, starting at {@code offset}. */
  public void put(int row, byte[] src, int offset) {
    memory.put(start(row), src, offset, rowBytes);
  }

  /** Copies a row into {@code dst}, starting at {@code offset}. */
  public void get(int row, byte[] dst, int offset) {
    memory.get(start(row), dst, offset, rowBytes);
  }

  /** Returns one element, 0 to 255. */
  public int get(int row, int column) {
    return memory.get(start(row) + checkIndex(column, rowBytes)) & 0xFF;
  }

  /** Returns the elements where these rows and columns cross, row by row. */
  public byte[] submatrix(int[] rows, int[] columns) {
    byte[] matrix = new byte[rows.length * columns.length];
    byte[] row = new byte[rowBytes];
    for (int i = 0; i < rows.length; i++) {
      get(rows[i], row, 0);
      for (int j = 0; j < columns.length; j++) {
        matrix[i * columns.length + j] = row[columns[j]];
      }
    }
    return matrix;
  }

  /** Sets one element to the low eight bits of {@code value}. */
  public void set(int row, int column, int value) {
    memory.put(start(row) + checkIndex(column, rowBytes), (byte) value);
  }

  public void clear(int row) {
    for (int done = 0; done < rowBytes; done += ZEROS.length) {
      memory.put(start(row) + done, ZEROS, 0, Math.min(ZEROS.length, rowBytes - done));
    }
  }

  /** Fills a row from a row of {@code src}, which may be this slab. */
  public void copy(int row, Slab src, int srcRow) {
    checkSameRowBytes(src);
    memory.put(start(row), src.memory, src.start(srcRow), rowBytes);
  }

  void checkSameRowBytes(Slab other) {
    if (other.rowBytes != rowBytes) {
      throw new IllegalArgumentException(
          "rows of " + rowBytes + " and " + other.rowBytes + " bytes do not mix");
    }
  }

  /** Returns a row's offset in bytes. This is the bounds check that native code relies on. */
  int start(int row) {
    return checkIndex(row, rows) * strideBytes;
  }

  int strideBytes() {
    return strideBytes;
  }

  /**
   * The memory's address. It is looked up on first use, since that needs the native library.
   * Threads that race find the same value.
   */
  long address() {
    if (address == 0) {
      address = NativeKernel.address(memory);
    }
    return address;
  }

  ByteBuffer memory() {
    return memory;
  }

  LongBuffer words() {
    return words;
  }
}
