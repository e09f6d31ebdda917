package batsnet.internal.testbed.medium;

import java.util.List;

/**
 * A modulation of an 802.11n radio with one stream in 20 MHz: how long a frame takes in it, and how
 * strong a signal it needs. The thresholds are fitted to the error tables of ns-3.37.
 */
public enum WifiRate {
  DSSS_1(1_000_000, -3.8),
  OFDM_6(6_000_000, 0.3),
  OFDM_12(12_000_000, 3.3),
  OFDM_24(24_000_000, 9.0),
  MCS_0(6_500_000, 0.3),
  MCS_1(13_000_000, 3.3),
  MCS_2(19_500_000, 5.8),
  MCS_3(26_000_000, 9.0),
  MCS_4(39_000_000, 12.1),
  MCS_5(52_000_000, 16.3),
  MCS_6(58_500_000, 17.6),
  MCS_7(65_000_000, 18.9);

  /** The rates at which broadcasts can go, slowest first. */
  public static final List<WifiRate> BROADCAST = List.of(DSSS_1, OFDM_6, OFDM_12, OFDM_24);

  /** The rates among which a radio chooses for unicasts, slowest first. */
  static final List<WifiRate> UNICAST =
      List.of(MCS_0, MCS_1, MCS_2, MCS_3, MCS_4, MCS_5, MCS_6, MCS_7);

  /** The MAC header with its QoS field, the LLC header and the checksum around an IP packet. */
  static final int FRAMING_BYTES = 38;

  private static final int REFERENCE_BYTES = 1500 + FRAMING_BYTES;

  /** A frame's odds of being read grow by a factor of e with each step of this size. */
  private static final double STEP_DB = 0.31;

  /** A frame that is e times as long needs a signal that is this much stronger. */
  private static final double LENGTH_DB = 0.45;

  private static final long DSSS_PREAMBLE_NS = 192_000;

  /** What 802.11n adds to the preamble of 802.11a. */
  private static final long HT_PREAMBLE_NS = 16_000;

  private final long bitsPerSecond;

  /** The signal-to-noise ratio at which half of the frames of the reference size are read. */
  private final double thresholdDb;

  WifiRate(long bitsPerSecond, double thresholdDb) {
    this.bitsPerSecond = bitsPerSecond;
    this.thresholdDb = thresholdDb;
  }

  public long bitsPerSecond() {
    return bitsPerSecond;
  }

  /** The time from the start of the preamble until so many bytes have been sent. */
  long airtimeNs(int bytes) {
    if (this == DSSS_1) {
      return DSSS_PREAMBLE_NS + bytes * 8_000_000_000L / bitsPerSecond;
    }
    long extraNs = compareTo(MCS_0) >= 0 ? HT_PREAMBLE_NS : 0;
    return WifiTiming.airtimeNs(bytes, bitsPerSecond) + extraNs;
  }

  /** The chance that a frame is read at a ratio of its signal to noise and interference. */
  double successAt(double ratioDb, int bytes) {
    double neededDb = thresholdDb + LENGTH_DB * Math.log((double) bytes / REFERENCE_BYTES);
    return 1 / (1 + Math.exp((neededDb - ratioDb) / STEP_DB));
  }

  /** The rate of the acknowledgements for what was sent at this rate. */
  WifiRate controlRate() {
    if (bitsPerSecond >= OFDM_24.bitsPerSecond) {
      return OFDM_24;
    }
    return bitsPerSecond >= OFDM_12.bitsPerSecond ? OFDM_12 : OFDM_6;
  }
}
