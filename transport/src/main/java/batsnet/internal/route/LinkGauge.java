package batsnet.internal.route;

import batsnet.internal.wire.LinkFigures;
import java.util.ArrayList;
import java.util.List;

/** What a node's trains have shown of its link to one neighbour. */
final class LinkGauge {
  /** The loss is that of so many soundings, which an echo's bits cover. */
  static final int WINDOW = Integer.SIZE;

  /**
   * So many soundings are taken to have been heard beforehand, since the first few may all meet one
   * fade. If none of those was heard, the link may as well be dead, and one is.
   */
  private static final int PRESUMED_HEARD = 4;

  /**
   * A link that delivers less than this share of the broadcasts that escape collisions is near its
   * radio's lowest rate. It gets no unicast trains, since the radio would retry them for long, and
   * send nothing else meanwhile.
   */
  private static final double LEAST_DELIVERY = 0.88;

  /** Collisions are blamed for the loss of up to this share. */
  private static final double MOST_COLLISIONS = 0.25;

  /**
   * A link that gets worse gets no more trains, so a figure is multiplied by the shortfall of its
   * delivery, to this power. So it doubles when a quarter is lost, and a few collisions change
   * little.
   */
  private static final double SHORTFALL_POWER = 4;

  /** A radio starts a link at its lowest rate, so only the last few trains count. */
  static final int KEPT_TRAINS = 8;

  /** Nodes move, so a train gives way to newer ones after this long. */
  static final long KEPT_NS = 2_000_000_000;

  /** A figure that is doubted stands until so many trains have followed it. */
  static final int TRAINS_TO_REFUTE = 2;

  /**
   * A radio can unicast at the rate of its broadcasts, and then takes this much longer for
   * acknowledgements.
   */
  private static final double SLOWEST_UNICAST = 1.25;

  /** A train that takes this much longer than one of broadcasts has got stuck. */
  private static final long STUCK_NS = 100_000_000;

  /** A train's time, when it ended, and the number of trains after which it no longer counts. */
  private record Sample(long tookNs, long endNs, int lastTrain) {}

  private final List<Sample> samples = new ArrayList<>();
  private int trains;
  private long lastTrainNs;
  private long broadcastNs;

  // The serials of the first sounding that counts, of the last, and of the last that was echoed.
  private int firstSerial;
  private int lastSerial;
  private int echoedSerial;
  private int heard;
  private long answeredNs;

  /** {@code lastSerial} is that of the last sounding which the neighbour need not have heard. */
  LinkGauge(int lastSerial) {
    firstSerial = lastSerial + 1;
    this.lastSerial = lastSerial;
    echoedSerial = lastSerial;
  }

  /** Lets the figures give way to the next few trains, since nodes may have moved. */
  void doubt() {
    samples.replaceAll(
        each ->
            new Sample(
                each.tookNs, each.endNs, Math.min(each.lastTrain, trains + TRAINS_TO_REFUTE)));
    forgetSoundings();
  }

  void forgetSoundings() {
    firstSerial = lastSerial + 1;
  }

  boolean isStuck(long tookNs) {
    return tookNs > STUCK_NS + broadcastNs;
  }

  /** When its last train ended. */
  long lastTrainNs() {
    return lastTrainNs;
  }

  /** Whether the neighbour has echoed the last sounding. */
  boolean hasJustEchoed() {
    return echoedSerial == lastSerial;
  }

  void timeUnicast(long tookNs, long nowNs) {
    // Of the older trains the last two stay, since one fade can slow two in a row.
    samples
        .subList(0, Math.max(0, samples.size() - 2))
        .removeIf(each -> nowNs - each.endNs > KEPT_NS);
    samples.add(new Sample(tookNs, nowNs, ++trains + KEPT_TRAINS));
    samples.removeIf(each -> each.lastTrain <= trains);
    answeredNs = isStuck(tookNs) ? answeredNs : nowNs;
    lastTrainNs = nowNs;
  }

  /** Broadcasts have one rate, so whatever a train takes beyond the least was a wait. */
  void timeBroadcast(long tookNs) {
    broadcastNs = broadcastNs == 0 ? tookNs : Math.min(broadcastNs, tookNs);
  }

  void takeEcho(int serial, int heardBits) {
    if (serial - echoedSerial > 0) {
      echoedSerial = serial;
      heard = heardBits;
    }
  }

  /**
   * Counts the soundings up to a serial. Those that no echo has told of count as lost until one
   * does.
   */
  void countSoundings(int serial, long nowNs) {
    lastSerial = serial;
    answeredNs = serial == echoedSerial ? nowNs : answeredNs;
  }

  /**
   * Whether it has had too few soundings to judge it by. It gets as many again if it may only have
   * lost an echo.
   */
  boolean needsSoundings() {
    boolean inDoubt = echoedSerial - lastSerial < 0 && delivery() < LEAST_DELIVERY;
    return counted() < (inDoubt ? 2 : 1) * PRESUMED_HEARD;
  }

  private int counted() {
    return lastSerial + 1 - firstSerial;
  }

  /**
   * What even a node's best link loses is lost to collisions, up to a point; {@code best} is its
   * delivery.
   */
  boolean takesTrains(double best) {
    return delivery() >= LEAST_DELIVERY * Math.max(1 - MOST_COLLISIONS, best);
  }

  /**
   * The time of the fastest train, since a fade or a wait can make any train take any time; or 0.
   */
  long unicastNs() {
    long fastestNs = samples.stream().mapToLong(Sample::tookNs).min().orElse(0);
    long slowestNs = broadcastNs == 0 ? Long.MAX_VALUE : (long) (SLOWEST_UNICAST * broadcastNs);
    double shortfall = Math.max(1, LEAST_DELIVERY / delivery());
    return Math.min((long) (fastestNs * Math.pow(shortfall, SHORTFALL_POWER)), slowestNs);
  }

  long broadcastNs() {
    return broadcastNs;
  }

  LinkFigures figures(long nowNs) {
    return new LinkFigures(unicastNs(), broadcastNs, delivery(), nowNs - answeredNs);
  }

  double delivery() {
    int newest = echoedSerial - lastSerial > 0 ? echoedSerial : lastSerial;
    int counted = Math.min(WINDOW, newest - firstSerial + 1);
    long bits = Integer.toUnsignedLong(heard) << Math.min(WINDOW, newest - echoedSerial);
    int arrived = Long.bitCount(bits & ((1L << counted) - 1));
    int presumed = arrived > 0 || counted() < PRESUMED_HEARD ? PRESUMED_HEARD : 1;
    return (arrived + presumed) / (double) (counted + presumed);
  }
}
