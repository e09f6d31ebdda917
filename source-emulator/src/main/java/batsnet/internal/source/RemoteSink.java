package batsnet.internal.source;

import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Which sink the source is talking to, when it was last heard, and when to probe it. */
final class RemoteSink {
  /** What a receipt is to the source. */
  enum Standing {
    CURRENT,
    /** Overtaken, a copy by the other path, or from a second sink while the first is alive. */
    IGNORED,
    /** The sink that was known has fallen silent, and this one starts from nothing. */
    SUCCESSOR
  }

  private static final long MS = 1_000_000;
  private static final long SUCCESSION_NS = 1000 * MS;

  /** Unanswered probes slow down to this, which is how soon a link that returns is noticed. */
  private static final long LONGEST_RETRY_NS = 200 * MS;

  private final long timeoutNs;
  private final LongSupplier packetNs;
  private @Nullable Receipt latest;
  private long heardNs;
  private long probedNs;
  private boolean owesProof;
  private boolean hasProved;

  /** {@code packetNs} gives the time that a packet of data takes. */
  RemoteSink(Duration timeout, LongSupplier packetNs, long nowNs) {
    this.timeoutNs = timeout.toNanos();
    this.packetNs = packetNs;
    heardNs = nowNs;
    probedNs = nowNs;
  }

  Standing judge(Receipt receipt, long nowNs) {
    if (latest == null) {
      return Standing.CURRENT;
    }
    if (receipt.challenge() == latest.challenge()) {
      return receipt.number() - latest.number() > 0 ? Standing.CURRENT : Standing.IGNORED;
    }
    return nowNs - heardNs >= SUCCESSION_NS ? Standing.SUCCESSOR : Standing.IGNORED;
  }

  void accept(Receipt receipt, long nowNs) {
    latest = receipt;
    heardNs = nowNs;
    owesProof = receipt.verdict() == TransferState.UNPROVEN;
  }

  boolean hasAnswered() {
    return latest != null;
  }

  long heardNs() {
    return heardNs;
  }

  /** Whether the sink writes to a pipe, and may have begun to. */
  boolean isStreaming() {
    return latest != null && latest.stream() && hasProved;
  }

  /** The challenge to echo in a probe that is sent now. */
  long probe(long nowNs) {
    probedNs = nowNs;
    owesProof = false;
    hasProved |= latest != null;
    return latest == null ? 0 : latest.challenge();
  }

  /** Data draws receipts by itself, so a source that is sending asks only after a long silence. */
  long probeDueWhileSendingNs() {
    long eachNs = packetNs.getAsLong();
    return probeDueNs(Math.max(250 * MS, 128 * eachNs), Math.max(50 * MS, 4 * eachNs));
  }

  /** An idle source asks soon after the last news, as more is likely, and then less often. */
  long probeDueWhileIdleNs(long newsNs) {
    long quietNs = Math.max(20 * MS, Math.min(500 * MS, (heardNs - newsNs) / 4));
    return probeDueNs(quietNs, Math.min(quietNs, 50 * MS));
  }

  private long probeDueNs(long quietNs, long retryNs) {
    long backedOffNs = Math.max(retryNs, Math.min(LONGEST_RETRY_NS, (probedNs - heardNs) / 8));
    return owesProof
        ? 0
        : Math.max(heardNs + Math.min(quietNs, timeoutNs / 6), probedNs + backedOffNs);
  }
}
