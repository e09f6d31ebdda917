package batsnet.internal.testbed;

import org.jspecify.annotations.Nullable;

/** A flow of any kind in a {@link Shake}. */
interface ShakenFlow {
  /** Roughly how long the flow takes if nothing goes wrong, so that faults can fall within it. */
  long expectedNs();

  void start();

  /** The node that sends the flow, or null if it is not running. */
  @Nullable FaultyEndpoint<?> source();

  void killSource();

  /** Tells a flow that has no end of its own that the last outage is over. */
  default void faultsHaveEnded() {}

  /** Whether a transfer has ended, or a stream has run for long enough after the faults. */
  boolean hasHadItsTime();

  /**
   * Ends a flow that has no end of its own. That comes only once all others have had their time.
   */
  default void stop() {}

  /** Fails if anything wrong, twice or far too late was delivered, or success falsely claimed. */
  void checkSafety();

  /** Fails unless what was delivered is as complete as the faults allow. */
  void checkService();
}
