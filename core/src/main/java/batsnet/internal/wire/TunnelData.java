package batsnet.internal.wire;

import java.util.Arrays;

/**
 * A view of a tunnel's packet: one cell of a batch, or a combination of its cells. It says all that
 * a relay needs, so a relay can join at any moment.
 *
 * <pre>
 *  22          26          30         32        34       36      38         40     41
 * +-----------+-----------+----------+---------+--------+-------+----------+------+- - - - -+- - - - - - - +---------+
 * | batch (4) | clock (4) | deadline | transit | oldest | newest| capacity | form | sink (8)  coefficients | payload |
 * +-----------+-----------+----------+---------+--------+-------+----------+------+- - - - -+- - - - - - - +---------+
 * </pre>
 *
 * <p>The form's low five bits give the cell's place in its batch or, if {@code 0x80} is set, the
 * number of coefficients. {@code 0x40} marks a repair, and {@code 0x20} asks for a report. Only the
 * way back names its sink.
 */
public final class TunnelData {
  /** The most cells in a batch. */
  public static final int BATCH_SIZE = 16;

  /** In place of a sink's name: the lane that runs from the source to all sinks. */
  public static final long OUTWARD = 0;

  /** The unit of the four durations. */
  private static final long TICK_NS = 250_000;

  private static final int BATCH = 22;
  private static final int CLOCK = 26;
  private static final int DEADLINE = 30;
  private static final int TRANSIT = 32;
  private static final int OLDEST = 34;
  private static final int NEWEST = 36;
  private static final int CAPACITY = 38;
  private static final int FORM = 40;
  private static final int SINK = 41;

  private static final int MIXED = 0x80;
  private static final int REPAIR = 0x40;
  private static final int ASKS = 0x20;
  private static final int COUNT = 0x1F;

  /** What the longest header, a full set of coefficients and the tag leave of the smallest MTU. */
  private static final int MIN_CAPACITY = capacity(Limits.MIN_DATAGRAM_BYTES);

  private final Packet packet;

  TunnelData(Packet packet) {
    this.packet = packet;
  }

  /** The longest cell that fits a UDP payload of this size, in either direction. */
  public static int capacity(int datagramBytes) {
    return datagramBytes - SINK - Long.BYTES - BATCH_SIZE - Packet.TAG_BYTES;
  }

  /**
   * Starts a packet, and leaves the payload to the caller.
   *
   * @param coefficients {@link #BATCH_SIZE} of them, not all zero
   */
  public void begin(
      Role sender, long tunnel, long sink, byte[] coefficients, boolean repair, int payloadBytes) {
    int count = BATCH_SIZE;
    while (coefficients[count - 1] == 0) {
      count--;
    }
    boolean unit = coefficients[count - 1] == 1;
    for (int i = 0; i < count - 1; i++) {
      unit &= coefficients[i] == 0;
    }
    int start = sink == OUTWARD ? SINK : SINK + Long.BYTES;
    int bodyBytes = start - Packet.BODY + (unit ? 0 : count) + payloadBytes;
    packet.begin(typeOf(sender, sink), tunnel, bodyBytes);
    packet.buffer.put(FORM, (byte) ((unit ? count - 1 : MIXED | count) | (repair ? REPAIR : 0)));
    if (sink != OUTWARD) {
      packet.buffer.putLong(SINK, sink);
    }
    packet.buffer.put(start, coefficients, 0, unit ? 0 : count);
  }

  /** Says which batch the packet belongs to, and what holds for its whole tunnel. */
  public void label(int batch, long deadlineNs, int capacity) {
    packet.buffer.putInt(BATCH, batch).putChar(CAPACITY, (char) capacity);
    putDuration(DEADLINE, deadlineNs);
  }

  /** Writes the times; their readers below say what each means. */
  public void stamp(int clockUs, long transitNs, long oldestAgeNs, long newestAgeNs) {
    packet.buffer.putInt(CLOCK, clockUs);
    putDuration(TRANSIT, transitNs);
    putDuration(OLDEST, oldestAgeNs);
    putDuration(NEWEST, newestAgeNs);
  }

  public void askForReport() {
    packet.buffer.put(FORM, (byte) (form() | ASKS));
  }

  /** The name of the sink whose way back this is, or {@link #OUTWARD}. */
  public long sink() {
    return packet.type().towardSink() ? OUTWARD : packet.buffer.getLong(SINK);
  }

  public int batch() {
    return packet.buffer.getInt(BATCH);
  }

  /** The clock of the lane's first node as the sender has heard it, moved on to now. */
  public int clockUs() {
    return packet.buffer.getInt(CLOCK);
  }

  /** How far that reading lags when it arrives: half the least round trip of each hop so far. */
  public long transitNs() {
    return duration(TRANSIT);
  }

  public long deadlineNs() {
    return duration(DEADLINE);
  }

  /** How long before {@link #clockUs} the batch's first datagram entered the tunnel. */
  public long oldestAgeNs() {
    return duration(OLDEST);
  }

  /** How long before {@link #clockUs} the batch's latest datagram entered the tunnel. */
  public long newestAgeNs() {
    return duration(NEWEST);
  }

  /** The longest that a cell of this tunnel can be. */
  public int capacity() {
    return packet.buffer.getChar(CAPACITY);
  }

  /** Whether the packet makes up for one that this hop or an earlier one lost. */
  public boolean isRepair() {
    return (form() & REPAIR) != 0;
  }

  /** Whether the sender has missed reports, and wants one at once that lists every batch. */
  public boolean asksForReport() {
    return (form() & ASKS) != 0;
  }

  /** Copies out all {@link #BATCH_SIZE} coefficients. */
  public void readCoefficients(byte[] coefficients) {
    Arrays.fill(coefficients, 0, BATCH_SIZE, (byte) 0);
    if ((form() & MIXED) == 0) {
      coefficients[form() & COUNT] = 1;
    } else {
      packet.buffer.get(coefficientsOffset(), coefficients, 0, form() & COUNT);
    }
  }

  public int payloadOffset() {
    return coefficientsOffset() + ((form() & MIXED) == 0 ? 0 : form() & COUNT);
  }

  public int payloadBytes() {
    return packet.length() - Packet.TAG_BYTES - payloadOffset();
  }

  boolean isWellFormed() {
    return packet.bodyBytes() > SINK + Long.BYTES - Packet.BODY
        && (form() & COUNT) <= ((form() & MIXED) == 0 ? BATCH_SIZE - 1 : BATCH_SIZE)
        && (sink() == OUTWARD) == packet.type().towardSink()
        && deadlineNs() >= Limits.MIN_DEADLINE_NS
        && deadlineNs() <= Limits.MAX_DEADLINE_NS
        && newestAgeNs() <= oldestAgeNs()
        && capacity() >= MIN_CAPACITY
        && capacity() <= capacity(Limits.MAX_MTU)
        && payloadBytes() >= CellCipher.OVERHEAD_BYTES
        && payloadBytes() <= capacity();
  }

  private static PacketType typeOf(Role sender, long sink) {
    return switch (sender) {
      case SOURCE -> PacketType.SOURCE_TUNNEL_DATA;
      case RELAY -> sink == OUTWARD ? PacketType.RELAY_TUNNEL_DATA : PacketType.RELAY_WAY_BACK_DATA;
      case SINK -> PacketType.SINK_WAY_BACK_DATA;
    };
  }

  private int form() {
    return packet.unsignedByte(FORM);
  }

  private int coefficientsOffset() {
    return packet.type().towardSink() ? SINK : SINK + Long.BYTES;
  }

  private long duration(int offset) {
    return packet.buffer.getChar(offset) * TICK_NS;
  }

  private void putDuration(int offset, long durationNs) {
    long ticks = Math.max(0, Math.min(Character.MAX_VALUE, (durationNs + TICK_NS / 2) / TICK_NS));
    packet.buffer.putChar(offset, (char) ticks);
  }
}
