package batsnet.internal.source;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.WantedSinks;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the user why a transfer is not moving, at a calm pace. */
final class SourceWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(SourceNode.class);
  private static final long WORRYING_SILENCE_NS = 5_000_000_000L;

  private final LogThrottle worries = new LogThrottle();
  private final Sinks sinks;
  private final Diagnosis diagnosis;
  private final boolean quiet;
  private boolean warnedOfFallback;

  /** If {@code quiet}, the user knows of the outage already. */
  SourceWarnings(Sinks sinks, Diagnosis diagnosis, boolean quiet) {
    this.sinks = sinks;
    this.diagnosis = diagnosis;
    this.quiet = quiet;
  }

  void warnOfTooFew(WantedSinks wanted, long waitedNs, long nowNs) {
    if (isDue(waitedNs, nowNs)) {
      LOG.warn(Results.stillWaiting(sinks.distinct(), wanted, waitedNs, diagnosis.reach()));
    }
  }

  void warnOfSilence(SinkTimeout timeout, long nowNs) {
    for (int i = 0; i < sinks.all().size(); i++) {
      RemoteSink sink = sinks.all().get(i);
      long silenceNs = sink.state().isInTransfer() ? sink.silenceNs(nowNs) : 0;
      if (isDue(silenceNs, nowNs)) {
        String who = sinks.distinct().size() == 1 ? "the sink" : sink.name();
        LOG.warn(
            "{} has been silent for {}s{}; {}",
            who,
            silenceNs / 1_000_000_000,
            diagnosis.reach(),
            timeout.outlook(silenceNs));
      }
    }
  }

  void warnOfFallback(Inbound receipt, Transmitter transmitter) {
    if (!warnedOfFallback && !receipt.packet().declaresHop() && transmitter.isBlind()) {
      warnedOfFallback = true;
      LOG.warn(Transmitter.blindWarning(Peers.name(receipt.address())));
    }
  }

  private boolean isDue(long silenceNs, long nowNs) {
    return !quiet && silenceNs >= WORRYING_SILENCE_NS && worries.allows(nowNs);
  }
}
