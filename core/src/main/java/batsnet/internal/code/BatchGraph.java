package batsnet.internal.code;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Which groups of equations hold which unknown columns, and so which group to solve next. */
final class BatchGraph {
  // The groups, with the lowest cost per equation first.
  private final List<Equations> groups;
  private final boolean[] known;

  // The groups that hold column c are holders[holderStart[c]] up to holders[holderStart[c + 1]].
  private final int[] holderStart;
  private final int[] holders;

  private final int[] equations;
  private final int[] unknowns;
  private final int[] waiting;
  private int waitingCount;

  BatchGraph(int columns, List<Equations> unsorted) {
    groups = new ArrayList<>(unsorted);
    groups.sort(Comparator.comparingInt(BatchGraph::costPerEquation));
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

  /**
   * The cost of one equation, in row multiplications. Fetching a column from memory counts as two.
   */
  private static int costPerEquation(Equations group) {
    return group.columns.length * (group.count() + 2) / group.count();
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
   * Removes and returns the cheapest group that has no more unknowns than equations. Costly groups
   * thus tend to be left over for residuals, and are computed once and not twice. If there is none,
   * takes the one with the fewest unknowns per equation, which solves most columns per
   * inactivation.
   */
  Equations takeEasiest() {
    int bestIndex = 0;
    int best = waiting[0];
    for (int i = 1; i < waitingCount && unknowns[best] > equations[best]; i++) {
      int group = waiting[i];
      if (unknowns[group] * equations[best] < unknowns[best] * equations[group]) {
        bestIndex = i;
        best = group;
      }
    }
    System.arraycopy(waiting, bestIndex + 1, waiting, bestIndex, --waitingCount - bestIndex);
    return groups.get(best);
  }
}
