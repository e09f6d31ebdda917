package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;

/** Rows of a slab as linear combinations of other rows: outputs = matrix * inputs. */
final class Combination {
  final byte[] matrix;
  final int[] inputs;
  final int[] outputs;

  Combination(byte[] matrix, int[] inputs, int[] outputs) {
    this.matrix = matrix;
    this.inputs = inputs;
    this.outputs = outputs;
  }

  void write(Kernel kernel, Slab slab) {
    write(kernel, slab, slab);
  }

  void write(Kernel kernel, Slab from, Slab to) {
    kernel.multiply(matrix, from, inputs, inputs.length, to, outputs, outputs.length);
  }

  void add(Kernel kernel, Slab slab) {
    kernel.multiplyAdd(matrix, slab, inputs, inputs.length, slab, outputs, outputs.length);
  }

  /** Returns the row numbers first, first + 1, and so on. */
  static int[] range(int first, int count) {
    int[] rows = new int[count];
    for (int i = 0; i < count; i++) {
      rows[i] = first + i;
    }
    return rows;
  }
}
