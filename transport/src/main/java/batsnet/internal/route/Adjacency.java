package batsnet.internal.route;

import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Radio;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import java.util.Arrays;

/** A node that this one has lately heard. */
final class Adjacency {
  /** It may come from another address once it has not been heard at the last for this long. */
  private static final long STICKY_NS = 3_000_000_000L;

  static final long LEAST_PATIENCE_NS = 20_000_000;
  private static final long MOST_PATIENCE_NS = 400_000_000;
  private static final long LONGEST_BACK_OFF_NS = 1_000_000_000;
  private static final double BACK_OFF = 1.25;

  final int node;
  final Role role;

  /** Whether it hears unicast that is meant for others, by its last acknowledgement. */
  boolean overhears;

  /** When a message was last posted to it. */
  long postedNs = Long.MIN_VALUE;

  final LinkGauge gauge;
  final RateGauge rate = new RateGauge();

  /** The time that the {@link QuickMeasurement} has left for the link to it. */
  long creditNs;

  private final int[] recentSerials = new int[32];
  private int serials;
  private InetSocketAddress address;
  private long heardAtAddressNs;
  private long heardNs;
  private long patienceNs = LEAST_PATIENCE_NS;
  private double backOff = 1;

  // The newest of its soundings that has been heard, and a bit for that and each one before.
  private int soundingSerial;
  private int soundings;

  Adjacency(int node, Role role, InetSocketAddress address, LinkGauge gauge, long nowNs) {
    this.gauge = gauge;
    this.heardNs = nowNs;
    this.node = node;
    this.role = role;
    this.address = address;
  }

  /** One that only measures for a map has an even number. */
  boolean takesRoutes() {
    return (node & 1) != 0;
  }

  InetSocketAddress address() {
    return address;
  }

  long heardNs() {
    return heardNs;
  }

  /** A node may be heard on two radios and in two families. IPv4 wins, for its shorter header. */
  void hear(InetSocketAddress from, long nowNs) {
    heardNs = nowNs;
    boolean shorter = Peers.headerBytes(from) < Peers.headerBytes(address);
    // Beacons come in both families, and beside a flow several in a row may be lost in one.
    long stickyNs =
        Peers.headerBytes(from) > Peers.headerBytes(address) ? Adjacencies.FORGOTTEN_NS : STICKY_NS;
    if (from.equals(address) || shorter || nowNs - heardAtAddressNs > stickyNs) {
      address = from;
      heardAtAddressNs = nowNs;
    }
  }

  /** Notes a message, and tells whether it is no repeat of a recent one. */
  boolean isNew(int serial) {
    if (Arrays.stream(recentSerials).limit(serials).anyMatch(each -> each == serial)) {
      return false;
    }
    System.arraycopy(recentSerials, 0, recentSerials, 1, recentSerials.length - 1);
    recentSerials[0] = serial;
    serials = Math.min(serials + 1, recentSerials.length);
    return true;
  }

  /** How long to wait for it to acknowledge a message, before that is repeated. */
  long patienceNs() {
    return Math.min(LONGEST_BACK_OFF_NS, (long) (patienceNs * backOff));
  }

  /**
   * Notes a repeat. As in Karn's algorithm, all messages then wait longer until one is
   * acknowledged.
   */
  void backOff() {
    backOff = Math.min(backOff * BACK_OFF, (double) LONGEST_BACK_OFF_NS / LEAST_PATIENCE_NS);
  }

  /** Behind a flow's queues an acknowledgement takes long, and repeats would only lengthen them. */
  void timeAcknowledgement(long tookNs) {
    backOff = 1;
    patienceNs =
        Math.max(
            LEAST_PATIENCE_NS,
            Math.min(MOST_PATIENCE_NS, Math.max(3 * tookNs, patienceNs * 3 / 4)));
  }

  /** Counts one of its soundings, and returns the bits of an echo of that. */
  int hearSounding(int serial) {
    int ahead = serial - soundingSerial;
    if (ahead > 0) {
      soundings = (ahead < Integer.SIZE ? soundings << ahead : 0) | 1;
      soundingSerial = serial;
    }
    return ahead > 0 ? soundings : 1;
  }

  /** The interface that leads to it. Where that is not known, a broadcast goes to it alone. */
  Radio radio(LocalHost host) {
    Radio radio = host.radioToward(address).orElse(new Radio(address, Limits.MAX_MTU));
    return new Radio(
        radio.broadcast(),
        Math.max(Limits.MIN_DATAGRAM_BYTES, Math.min(Limits.MAX_MTU, radio.datagramBytes())));
  }
}
