package batsnet.internal.relay;

import batsnet.internal.wire.Report;

/** What a report says of one batch. A flyweight, moved from entry to entry. */
final class ReportEntry {
  int batch;
  int rank;
  long overheard;
  boolean wanted;

  /** How many later batches the sink has seen. After the first, it overhears no more of this. */
  int age;

  private boolean ofThisRelay;
  private int relaySequence;

  /** Moves to a report's entry; {@code relay} is the number that this relay sends under. */
  ReportEntry at(Report report, int age, long relay) {
    batch = report.newestBatch() - age;
    wanted = report.rank(age) != Report.UNWANTED;
    rank = Math.min(report.rank(age), report.batchSize());
    overheard = report.overheard(age);
    this.age = age;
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
    return age > 0 || overheard >>> index != 0;
  }
}
