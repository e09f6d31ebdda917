package batsnet.internal.gf;

/**
 * Multiplies a matrix by rows of a slab. Kernels are thread-safe, and allocate nothing after a
 * thread's first call.
 *
 * <p>The two slabs must have rows of one length. They may be the same slab, but a row that is
 * written must appear only once among {@code srcRows} and {@code dstRows}. An index out of range
 * throws {@link IndexOutOfBoundsException}, and leaves the rows to be written in any state.
 */
public interface Kernel {
  /** Returns "gfni", "avx2", "neon" or "java". */
  String name();

  /** Sets dst[dstRows[i]] to the sum over j of matrix[i * srcCount + j] * src[srcRows[j]]. */
  void multiply(
      byte[] matrix, Slab src, int[] srcRows, int srcCount, Slab dst, int[] dstRows, int dstCount);

  /** Adds to each row what {@link #multiply} would set it to. */
  void multiplyAdd(
      byte[] matrix, Slab src, int[] srcRows, int srcCount, Slab dst, int[] dstRows, int dstCount);
}
