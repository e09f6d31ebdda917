package batsnet.internal.relay;

import batsnet.internal.relay.tuning.Tuning;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Outbound;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One transfer on its way through the relay. The relay's thread owns it. */
interface Flow {
  /** How strong a claim a flow has on the next slot. Flows of equal priority share by bytes. */
  enum Priority {
    NONE,
    /** Worth a slot that would otherwise stay empty. */
    SPARE,
    /** A message, or data within its budget. */
    BUDGETED,
    /** Something that is useless unless it goes soon. */
    DEADLINE
  }

  /** Takes a packet of this flow from an earlier or a later hop; returns why it was dropped. */
  @Nullable DropReason receive(Inbound in);

  /** Does what has fallen due, and returns the time of the next such thing. */
  long advance();

  /** Chooses the flow's next packet. */
  Priority choose();

  /** Writes the packet that {@link #choose} has just found. */
  void send(Outbound out);

  /** Writes a packet that is not for the configured destinations, if there is one. */
  boolean pollReply(Outbound out);

  /** The flow's estimates and plan; null until data has come. */
  @Nullable Tuning tuning();

  /** Whether data is flowing, so that the flow takes a share of the line. */
  boolean isActive();

  /** Whether a sink has taken the flow on, so that it is no recording and must keep its place. */
  boolean isLive();

  /** Whether its sinks have said that they need no more of it. */
  default boolean isOver() {
    return false;
  }

  /** Whether nothing has come for so long that the flow can go. */
  boolean isForgotten();

  /** Whether data flows, but no next hop reports on it. */
  boolean hasStaleReports();

  RelayCounters counters();

  /** Empty unless the flow is a tunnel. */
  default Optional<Duration> deadline() {
    return Optional.empty();
  }

  /** What the flow asks of the link if it is a tunnel. */
  default TunnelDemand demand() {
    return TunnelDemand.NONE;
  }

  /** Gives back the flow's memory. */
  void release();
}
