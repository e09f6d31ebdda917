package batsnet.internal.congestion;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.link.LossSample;

/**
 * Finds a bottleneck that drops packets without delaying them: a policer, or a very short queue.
 *
 * <p>A radio loses the same share at any rate. So when loss rises, the sender slows down for a
 * moment, to a rate that any such bottleneck must carry. The loss at that rate is the radio's own.
 * What arrived before, divided by the share that the radio lets through, is then what the
 * bottleneck passed. Times are in seconds, and rates in bytes per second.
 */
final class LossTrial {
  /** Loss has risen when it is this many standard errors above the radio's. */
  private static final double RISE_ERRORS = 3.5;

  /** A radio is presumed to lose this much. One that seems to lose more may hide a bottleneck. */
  private static final double PRESUMED_LOSS = 0.25;

  /** Rates that differ by less than this share are too close to tell apart. */
  private static final double MARGIN = 0.1;

  /** A sample is complete when this many packets have arrived. A quarter will do for a trial. */
  private static final int SAMPLE_PACKETS = 128;

  /** On a slow link, a trial ends after this long. */
  private static final double TRIAL_TIME = 0.5;

  private final LossSample radio = new LossSample();
  private final LossSample sample = new LossSample();
  private double sampleTime;
  private double sampleBytes;
  private boolean sampleExplained;

  // The rates at which bytes left and arrived before the trial, and the rate to try.
  private double sentRate;
  private double arrivedRate;
  private double trialRate = Double.POSITIVE_INFINITY;

  private double timeInTrial;

  /**
   * Takes a round. Returns the rate of the bottleneck if a trial has just found one, and else 0.
   *
   * @param explained whether the loss tells nothing new, as when the sender backs off from a queue
   * @param mayTry whether a trial may start
   */
  double observe(Round round, boolean explained, boolean mayTry) {
    LinkCounts counts = round.counts();
    timeInTrial += round.duration();
    boolean sentTooSoon = isRunning() && timeInTrial < round.trip();
    if (sentTooSoon || counts.sent() <= 0 || counts.isOutage()) {
      return 0;
    }
    sample.add(counts.sent(), Math.max(0, Math.min(counts.lost(), counts.sent())), counts.runs());
    sampleTime += round.duration();
    sampleBytes += round.rate() * round.duration();
    sampleExplained |= explained;
    double arrived = sample.sent() - sample.lost();
    if (isRunning()) {
      boolean longEnough = sampleTime > TRIAL_TIME && sample.sent() >= SAMPLE_PACKETS / 4.0;
      return longEnough || arrived >= SAMPLE_PACKETS ? conclude() : 0;
    }
    if (mayTry && arrived >= SAMPLE_PACKETS / 4.0 && isSuspicious()) {
      begin();
    } else if (arrived >= SAMPLE_PACKETS) {
      addSampleToRadio();
    }
    return 0;
  }

  boolean isRunning() {
    return Double.isFinite(trialRate);
  }

  /** The most to send; infinite unless a trial is running. */
  double trialRate() {
    return trialRate;
  }

  /** Whether loss has risen with nothing to explain it. */
  boolean isSuspicious() {
    return !sampleExplained && sample.sent() > 0 && rise() > RISE_ERRORS;
  }

  private void begin() {
    sentRate = sampleBytes / sampleTime;
    arrivedRate = sentRate * (1 - sample.loss());
    trialRate = (1 - MARGIN) * arrivedRate / (1 - Math.min(PRESUMED_LOSS, radioLoss()));
    timeInTrial = 0;
    clearSample();
  }

  private double conclude() {
    trialRate = Double.POSITIVE_INFINITY;
    boolean radioChanged = Math.abs(rise()) > RISE_ERRORS / 2;
    if (radioChanged) {
      radio.clear();
    }
    addSampleToRadio();
    double passedRate = Math.min(sentRate, arrivedRate / (1 - radio.loss()));
    return radioChanged && passedRate > (1 - 2 * MARGIN) * sentRate ? 0 : passedRate;
  }

  /** The radio's loss is a mean over about eight samples. */
  private void addSampleToRadio() {
    radio.scale(7 / 8.0);
    radio.add(sample.sent(), sample.lost(), sample.runs());
    clearSample();
  }

  /** The share that the link loses at any rate. */
  double radioLoss() {
    return radio.sent() == 0 ? PRESUMED_LOSS : radio.loss();
  }

  /** By how many standard errors the sample's loss exceeds the radio's. */
  private double rise() {
    double loss = (sample.lost() + radio.lost() + 1) / (sample.sent() + radio.sent() + 2);
    double variance = loss * (1 - loss) * Math.max(sample.dispersion(), radio.dispersion());
    double weight = 1 / sample.sent() + (radio.sent() == 0 ? 0 : 1 / radio.sent());
    return (sample.loss() - radioLoss()) / Math.sqrt(variance * weight);
  }

  private void clearSample() {
    sample.clear();
    sampleTime = 0;
    sampleBytes = 0;
    sampleExplained = false;
  }
}
