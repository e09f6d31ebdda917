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

  /** Whether the flow is taking all the airtime that it can get. */
  default boolean fillsChannel() {
    return false;
  }

  boolean isOver();

  /** Fails unless what was delivered is right, and as complete as the faults allow. */
  void check();
}
