package batsnet.internal.congestion;

import batsnet.internal.link.LinkCounts;

/** Rounds of a tenth of a second, on a path whose round trip is as long. */
final class Rounds {
  private Rounds() {}

  /** A hundred packets, none of them lost. */
  static Round clean(double rate, double queue) {
    return new Round(0.1, rate, queue, 0, new LinkCounts(100, 0, 0), 0.1);
  }

  static Round jittery(double rate, double queue, double jitter) {
    return new Round(0.1, rate, queue, jitter, new LinkCounts(100, 0, 0), 0.1);
  }

  /** No queue, and losses that come one at a time. */
  static Round lossy(double rate, int sent, int lost) {
    return new Round(0.1, rate, 0, 0, new LinkCounts(sent, lost, lost), 0.1);
  }
}
