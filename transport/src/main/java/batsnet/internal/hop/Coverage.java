package batsnet.internal.hop;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.link.Arrivals;

/**
 * How much of what a node has done a report takes into account.
 *
 * @param sequence the node's packets up to this one had arrived or were lost
 * @param coversSends false if the report is about another sender's packets
 * @param rowsUntilNs whatever the node had received by this time, the reporter had overheard or
 *     missed
 */
public record Coverage(int sequence, boolean coversSends, long rowsUntilNs) {
  /** The coverage of a report that {@code transmitter} has accepted. */
  public static Coverage of(Arrivals arrivals, Transmitter transmitter) {
    int sequence = arrivals.newest().sequence();
    return new Coverage(sequence, true, transmitter.sentNs(sequence) + arrivals.heldUs() * 1000L);
  }

  boolean covers(int sent) {
    return coversSends && sequence - sent >= 0;
  }
}
