package batsnet.internal.relay;

import batsnet.internal.wire.Report;

/** What a report says of one batch. A flyweight, moved from entry to entry. */
final class Sighting {
  int batch;
  int rank;
  long overheard;
  boolean wanted;

  /** Whether the sink has seen a later batch, so that it will overhear no more of this one. */
  boolean complete;

  private boolean ofThisRelay;
  private int relaySequence;

  /** Moves to a report's entry; {@code relay} is the number that this relay sends under. */
  Sighting at(Report report, int age, long relay) {
    batch = report.newestBatch() - age;
    wanted = report.rank(age) != Report.UNWANTED;
    rank = Math.min(report.rank(age), report.batchSize());
    overheard = report.overheard(age);
    complete = age > 0;
    ofThisRelay = report.relay() == relay;
    relaySequence = report.relaySequence();
    return this;
  }

  /** Whether the relay's packet of this number had arrived or was lost. */
  boolean covers(int sequence) {
    return ofThisRelay && relaySequence - sequence >= 0;
  }

  /** Whether the source's packet of this index had been overheard or missed. */
  boolean hasPassed(int index) {
    return complete || overheard >>> index != 0;
  }
}
