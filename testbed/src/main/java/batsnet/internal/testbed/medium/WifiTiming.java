package batsnet.internal.testbed.medium;

/** How long things take on an 802.11a channel whose data frames all go at one rate. */
public record WifiTiming(long bitsPerSecond) {
  static final long BACKOFF_SLOT_NS = 9_000;
  static final long SIFS_NS = 16_000;
  static final long DIFS_NS = SIFS_NS + 2 * BACKOFF_SLOT_NS;

  /** The wait after a frame that could not be read, which leaves room for its acknowledgement. */
  static final long EIFS_NS = SIFS_NS + new WifiTiming(6_000_000).ackNs() + DIFS_NS;

  /** A radio notices a frame this long after its start. Two that start within it collide. */
  static final long SENSING_NS = 4_000;

  static final int MIN_WINDOW = 15;
  static final int MAX_WINDOW = 1023;

  /** A frame that is sent alone is given up after this many attempts. */
  static final int MAX_ATTEMPTS = 7;

  /** A frame that has waited this long is dropped, as in ns-3. */
  static final long LIFETIME_NS = 500_000_000;

  /** The MAC header, LLC and checksum around an IP packet. */
  static final int FRAMING_BYTES = 36;

  private static final long PREAMBLE_NS = 20_000;
  private static final long SYMBOL_NS = 4_000;
  private static final int SERVICE_AND_TAIL_BITS = 22;
  static final int ACK_BYTES = 14;
  private static final long FASTEST_ACK_RATE = 24_000_000;

  long frameNs(int wireBytes) {
    return airtimeNs(wireBytes + FRAMING_BYTES, bitsPerSecond);
  }

  long ackNs() {
    return airtimeNs(ACK_BYTES, Math.min(bitsPerSecond, FASTEST_ACK_RATE));
  }

  /** The mean time for each broadcast of a radio that has the channel to itself. */
  public long turnNs(int wireBytes) {
    return DIFS_NS + MIN_WINDOW * BACKOFF_SLOT_NS / 2 + frameNs(wireBytes);
  }

  /** The time of a frame in OFDM, with the preamble of 802.11a. */
  static long airtimeNs(int bytes, long rate) {
    double bitsPerSymbol = rate * SYMBOL_NS / 1e9;
    long symbols = (long) Math.ceil((SERVICE_AND_TAIL_BITS + Byte.SIZE * bytes) / bitsPerSymbol);
    return PREAMBLE_NS + symbols * SYMBOL_NS;
  }
}
