package batsnet.internal.hop;

import batsnet.internal.congestion.Neighbour;
import batsnet.internal.congestion.Silence;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Onward;
import org.jspecify.annotations.Nullable;

/** What one later node has last said about one flow. Each kind of flow adds what it keeps. */
public class NextHop {
  /** Null while the node is only presumed to be there. */
  @Nullable Silence silence;

  /** Null until it has sent a hop report, which a sink of release 0.1.0 never does. */
  @Nullable Neighbour neighbour;

  long id;
  int hop = Hop.SINK;
  Onward onward = Onward.AT_SINK;
  boolean standby;
  int spacing = 1;

  /** Whether it sends its reports under this number. */
  public final boolean is(long sender) {
    return silence != null && id == sender;
  }

  /** The number that it sends its reports under. */
  public final long id() {
    return id;
  }

  public final boolean isPresumed() {
    return silence == null;
  }

  final boolean isOverdue() {
    return silence != null && silence.isOverdue();
  }

  public final boolean isGone(long nowNs) {
    return silence != null && silence.isGone(nowNs);
  }

  public final @Nullable Neighbour neighbour() {
    return neighbour;
  }

  /** Its {@link Hop}. */
  public final int hop() {
    return hop;
  }

  public final Onward onward() {
    return onward;
  }

  /** How many times the usual wait it leaves between reports. */
  public final int spacing() {
    return spacing;
  }
}
