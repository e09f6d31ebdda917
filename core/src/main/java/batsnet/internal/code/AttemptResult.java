package batsnet.internal.code;

import org.jspecify.annotations.Nullable;

/** What an {@link Attempt} found, for {@link Decoder#accept}. */
public final class AttemptResult {
  /** The rank that the attempt had, plus the independent equations that it lacked. */
  final int rankNeeded;

  final int inactivations;
  final @Nullable Solution solution;

  AttemptResult(int rankNeeded, int inactivations, @Nullable Solution solution) {
    this.rankNeeded = rankNeeded;
    this.inactivations = inactivations;
    this.solution = solution;
  }
}
