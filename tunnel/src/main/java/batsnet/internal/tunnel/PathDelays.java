package batsnet.internal.tunnel;

import batsnet.internal.link.Arrivals;

/**
 * How long packets take to one next hop and its reports take back, and how much of that is queues.
 */
final class PathDelays {
  private static final long LEAST_WINDOW_NS = 8_000_000_000L;
  private static final int FEWEST_ROUND_TRIPS = 6;

  private final WindowedMin leastRoundTripNs = new WindowedMin(LEAST_WINDOW_NS);

  /** Of the reports, with the offset between the two clocks in it. */
  private final WindowedMin leastReturnUs = new WindowedMin(LEAST_WINDOW_NS);

  private final WindowedMin standingQueueNs = new WindowedMin(OriginClock.STANDING_NS);
  private double roundTripNs;
  private double deviationNs;
  private double bothQueuesNs;
  private long roundTrips;

  PathDelays(double guessedRoundTripNs) {
    roundTripNs = guessedRoundTripNs;
  }

  /** Takes a report, whose newest packet had this round trip and queued this long on its way. */
  void take(Arrivals arrivals, long tripNs, long queueNs, long nowNs) {
    roundTripNs = roundTrips++ == 0 ? tripNs : roundTripNs;
    deviationNs += (Math.abs(tripNs - roundTripNs) - deviationNs) / 4;
    roundTripNs += (tripNs - roundTripNs) / 8;
    leastRoundTripNs.add(tripNs, nowNs);
    standingQueueNs.add(queueNs, nowNs);

    int writtenUs = arrivals.newest().timeUs() + arrivals.heldUs();
    long returnUs = OriginClock.offsetUs(writtenUs, nowNs, leastReturnUs.value());
    leastReturnUs.addOffsetUs(returnUs, nowNs);
    long returnQueueNs = (returnUs - leastReturnUs.value()) * 1000;
    bothQueuesNs += (Math.min(tripNs, queueNs + returnQueueNs) - bothQueuesNs) / 8;
  }

  /** Smoothed as TCP does (RFC 6298). */
  double roundTripNs() {
    return roundTripNs;
  }

  double deviationNs() {
    return deviationNs;
  }

  long leastRoundTripNs() {
    return leastRoundTripNs.value();
  }

  /** Half the least round trip; 0 at first, when nodes that have just started are slow. */
  long transitNs() {
    return roundTrips < FEWEST_ROUND_TRIPS ? 0 : leastRoundTripNs.value() / 2;
  }

  /** How long even the fastest of the latest packets spent in queues. */
  long standingQueueNs() {
    return standingQueueNs.value();
  }

  /** The mean time in queues, there and back. A relay's reports wait behind its own data. */
  double bothQueuesNs() {
    return bothQueuesNs;
  }
}
