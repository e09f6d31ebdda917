package batsnet.internal.source.job;

import java.util.Set;

/**
 * What a transfer knows from those before it.
 *
 * @param sinks the identifiers of the sinks to wait for, and for no others. If there are none, it
 *     gathers the sinks that the user has asked for
 * @param quiet the user has been told that sinks do not answer, and need not hear it again
 */
public record Call(Set<Long> sinks, Asking asking, boolean quiet) {
  /** Whether the job can ask sinks which files of the input they have kept. */
  public enum Asking {
    NEVER,
    POSSIBLE,
    DONE
  }

  /** That of a transfer which no other comes before or after. */
  public static final Call ALONE = new Call(Set.of(), Asking.NEVER, false);
}
