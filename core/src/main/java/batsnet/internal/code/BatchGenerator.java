package batsnet.internal.code;

/** Derives a batch from its id and degree, into buffers that the next batch overwrites. */
final class BatchGenerator {
  /** The columns that the batch combines: the first {@code degree} entries. */
  final int[] columns;

  /** M rows of {@code degree} coefficients, a row for each packet of the batch. */
  final byte[] matrix;

  private final Block block;
  private final SplitMix random = new SplitMix();
  private final boolean[] taken;

  BatchGenerator(Block block) {
    this.block = block;
    columns = new int[block.maxDegree()];
    matrix = new byte[block.batchSize() * block.maxDegree()];
    taken = new boolean[block.columns()];
  }

  void derive(int batchId, int degree) {
    random.start(block.seed(), Integer.toUnsignedLong(batchId));
    random.pick(columns, degree, taken);
    random.fill(matrix, block.batchSize() * degree);
  }
}
