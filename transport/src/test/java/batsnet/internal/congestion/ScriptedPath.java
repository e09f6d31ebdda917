package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.Numbering;
import java.util.List;
import java.util.SplittableRandom;

/** A transmitter whose packets and reports a test writes by hand, in virtual time. */
final class ScriptedPath {
  static final long MS = 1_000_000;

  long nowNs = 100_000 * MS;

  /** When the last packet that was refused may go. */
  long alarmNs;

  final Transmitter transmitter =
      new Transmitter(new Numbering(new SplittableRandom(1)), timeNs -> alarmNs = timeNs);

  /** The number of the latest packet. */
  int last;

  /** What the next reports count as lost. */
  int lost;

  /** Sends full packets, whether they are allowed or not. */
  void send(int packets) {
    for (int i = 0; i < packets; i++) {
      transmitter.sent(++last, 1500, nowNs);
    }
  }

  /** Sends for as long as the transmitter allows at this instant, and returns how many went. */
  int burst(TrafficClass traffic, Neighbour... served) {
    int packets = 0;
    for (; packets < 50_000 && maySend(traffic, served); packets++) {
      send(1);
    }
    return packets;
  }

  boolean maySend(TrafficClass traffic, Neighbour... served) {
    return transmitter.maySend(List.of(served), traffic, nowNs);
  }

  /** How long a packet must wait. */
  long waitNs(TrafficClass traffic, Neighbour... served) {
    return maySend(traffic, served) ? 0 : alarmNs - nowNs;
  }

  /** Has a neighbour report at once on a packet that queued for so long. */
  Neighbour report(long id, int sequence, long queueNs) {
    Arrival arrival =
        new Arrival(sequence, (int) ((transmitter.sentNs(sequence) + queueNs) / 1000));
    return transmitter.hear(
        id,
        new Arrivals(
            transmitter.numbering().sender(),
            new LinkCounts(sequence, lost, lost),
            0,
            List.of(arrival)),
        LinkCounts.ZERO,
        nowNs);
  }

  /** Sends packets, and has a neighbour report on the last of them after the round trip. */
  Neighbour exchange(long id, int packets, long tripNs, long queueNs) {
    send(packets);
    nowNs += tripNs;
    return report(id, last, queueNs);
  }
}
