package batsnet.internal.code;

import java.util.List;

/** Which groups of equations hold which unknown columns, and so which group to solve next. */
final class BatchGraph {
  private final boolean[] known;

  // The groups that hold column c are holders[holderStart[c]] up to holders[holderStart[c + 1]].
  private final int[] holderStart;
  private final int[] holders;

  private final int[] equations;
  private final int[] unknowns;
  private final int[] waiting;
  private int waitingCount;

  BatchGraph(int columns, List<Equations> groups) {
    known = new boolean[columns];
    holderStart = new int[columns + 1];
    waitingCount = groups.size();
    waiting = Combination.range(0, waitingCount);
    equations = new int[waitingCount];
    unknowns = new int[waitingCount];
    for (int group = 0; group < waitingCount; group++) {
      equations[group] = groups.get(group).count();
      unknowns[group] = groups.get(group).columns.length;
      for (int column : groups.get(group).columns) {
        holderStart[column]++;
      }
    }
    for (int column = 1; column <= columns; column++) {
      holderStart[column] += holderStart[column - 1];
    }
    holders = new int[holderStart[columns]];
    for (int group = 0; group < waitingCount; group++) {
      for (int column : groups.get(group).columns) {
        holders[--holderStart[column]] = group;
      }
    }
  }

  /** Marks a column as solved or inactive, and tells whether it was unknown until now. */
  boolean resolve(int column) {
    if (known[column]) {
      return false;
    }
    known[column] = true;
    for (int i = holderStart[column]; i < holderStart[column + 1]; i++) {
      unknowns[holders[i]]--;
    }
    return true;
  }

  /**
   * Removes and returns a group that has no more unknowns than equations or, failing that, the one
   * with the fewest unknowns per equation, which solves the most columns per inactivation.
   */
  int takeEasiest() {
    int bestIndex = 0;
    int best = waiting[0];
    for (int i = 1; i < waitingCount && unknowns[best] > equations[best]; i++) {
      int group = waiting[i];
      if (unknowns[group] * equations[best] < unknowns[best] * equations[group]) {
        bestIndex = i;
        best = group;
      }
    }
    waiting[bestIndex] = waiting[--waitingCount];
    return best;
  }
}
