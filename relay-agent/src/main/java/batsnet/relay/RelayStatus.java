package batsnet.relay;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import java.util.List;
import java.util.Map;

/**
 * A relay at one moment. Each transfer has its own estimates and plan; those shown are of the
 * oldest that is under way, or else of the last. Later releases may add methods, so do not
 * implement this.
 */
public interface RelayStatus {
  RelaySettings settings();

  /** The rate in force, in bits per second: the one given, or less if the path carries less. */
  long rate();

  /** The objective in force. */
  Objective objective();

  /** Each link's loss rate, pinned or not. Until packets have crossed a link, it is a guess. */
  PerLink measuredLoss();

  /** Each link's mean run of lost packets, or 0 where none was lost. */
  PerLink measuredBurst();

  /** ω: the slots that one of the source's packets takes. */
  double omega();

  /** The recoded packets to send for a batch of each innovative rank, from 0 to M. */
  List<Double> t();

  /** The plan's mean of recoded packets per batch. */
  double tAvg();

  /** How many t-vectors the optimizer has computed. */
  long replans();

  /** Whether data flows but the sink's reports have stopped, so that the plan may be outdated. */
  boolean reportsStale();

  /** The transfers that are under way, tunnels that carry data included. */
  int transfers();

  /** The coded packets taken in. A tunnel's count in both directions, pings included. */
  long packetsReceived();

  /** The coded packets sent on. A tunnel's count in both directions, pings included. */
  long packetsSent();

  /**
   * The payload that the sink has reported as new to it, overheard or relayed. Of a tunnel, about
   * the bytes that have gone toward the sink, pings included, and nothing of the way back.
   */
  long deliveredBytes();

  /** The cut-set bound at the measured losses, in bits of payload per second. */
  double capacityBitsPerSecond();

  /** The packets that went no further, by reason. */
  Map<String, Long> dropped();
}
