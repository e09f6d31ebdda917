package batsnet.internal.source.job;

import batsnet.internal.listing.SortedWalk;
import batsnet.internal.listing.SortedWalk.Found;

/** Which entries a {@link SyncPass} looks at. The defaults are those of a single pass over all. */
interface Selection {
  Selection ALL = new Selection() {};

  default boolean includes(Found entry) {
    return true;
  }

  /** Notes an entry that needs nothing more unless it changes. */
  default void settle(Found entry) {}

  /** Whether the user has yet to hear that this entry cannot be sent. */
  default boolean isNews(SortedWalk.Entry leftOut) {
    return true;
  }
}
