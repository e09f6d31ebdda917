package batsnet.internal.hop;

import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Onward;
import org.jspecify.annotations.Nullable;

/** What a relay or a sink has of one flow, as {@link PreviousHops} needs it for a report. */
public interface Holdings {
  /** The flow's recent batches. */
  interface Batches {
    /** M. */
    int batchSize();

    int newest();

    /** Appends an entry for each batch that has changed at or after {@code sinceNs}. */
    void list(BatchEntries entries, long sinceNs);
  }

  /** How the flow fares from this node on. */
  Onward onward();

  /** Whether this node passes nothing on, because another at its hop does. */
  default boolean standsBy() {
    return false;
  }

  /** Null while no data has come. */
  @Nullable Batches batches();
}
