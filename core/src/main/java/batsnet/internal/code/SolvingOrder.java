package batsnet.internal.code;

import java.util.List;

/**
 * What belief propagation found. Given the packets and values for the inactive columns, the steps
 * yield every other column. Each equation that they leave over then yields a <em>residual</em>, and
 * the residuals are all zero exactly when the inactive values are right.
 *
 * <p>Both work on a slab with a row for each column, and then a row for each residual.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record SolvingOrder(
    List<Step> steps, List<Check> checks, int[] inactiveColumns, int[] residualRows, int rows) {
  /** Some columns are {@code fromPackets} of these packets, plus {@code fromColumns}. */
  record Step(int[] packets, Combination fromPackets, Combination fromColumns) {}

  /** Some residuals are these packets, plus {@code fromColumns}. */
  record Check(int[] packets, Combination fromColumns) {}
}
