package batsnet.internal.congestion;

import batsnet.internal.link.LinkCounts;

/**
 * What the reports of one next hop showed over a short stretch of time. Times are in seconds, and
 * rates in bytes per second.
 *
 * @param duration from the arrival that ended the last round to the one that ends this
 * @param servedRate how fast the path took the node's bytes, those that it then lost included
 * @param busyRate the same while packets were waiting in a queue, or 0 if hardly any were
 * @param pairRate the same over packets that were sent back to back, or 0 if there were none. No
 *     other flow gets between those, so this is the rate of the whole bottleneck
 * @param queue the least queueing delay
 * @param paused whether the node sent less than its rate allowed
 * @param counts the packets and their losses
 * @param firstPacket how many packets the node had sent before those of this round
 * @param inFlightBytes what the node has sent since the round's last packet
 * @param roundTrip how long ago it sent that packet
 */
record Round(
    double duration,
    double servedRate,
    double busyRate,
    double pairRate,
    double queue,
    boolean paused,
    LinkCounts counts,
    long firstPacket,
    long inFlightBytes,
    double roundTrip) {

  Round withoutQueue() {
    return new Round(
        duration,
        servedRate,
        busyRate,
        pairRate,
        0,
        paused,
        counts,
        firstPacket,
        inFlightBytes,
        roundTrip);
  }
}
