package batsnet.internal.wire;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What a relay or a sink tells the node before it. Any one report may be lost. A report to a relay
 * or to a tunnel's source goes on with {@link BatchEntries}.
 *
 * <pre>
 *  22              30            42               54            56      57          58        59
 * +---------------+-------------+----------------+-------------+-------+-----------+---------+
 * | addressee (8) | counts (12) | overheard (12) | backlog (2) | reach | percent   | standby |
 * +---------------+-------------+----------------+-------------+-------+-----------+---------+
 *  59        60         64             68         72      73
 * +---------+----------+--------------+----------+-------+-------------------------------+
 * | spacing | held (4) | sequence (4) | time (4) | count | count x (before, earlier (3)) |
 * +---------+----------+--------------+----------+-------+-------------------------------+
 * </pre>
 *
 * <p>Sequence and time are those of the newest arrival. Each older one is given by how many
 * sequence numbers before it, and how many microseconds earlier, it came.
 *
 * @param arrivals what has come from the addressee
 * @param overheard the counts on the link that passes the addressee by
 * @param standby the reporter needs nothing from the addressee, because it uses another relay at
 *     the addressee's hop, or another relay at its own hop does its work
 * @param spacing the {@link ReportSpacing} in force
 */
public record HopReport(
    Arrivals arrivals, LinkCounts overheard, Onward onward, boolean standby, int spacing) {
  private static final int REACH = 56;
  private static final int OVERHEARD_PERCENT = 57;
  private static final int HELD = 60;
  private static final int COUNT = 72;
  private static final int OLDER_ARRIVALS = 73;

  /** Reads a well-formed report. */
  public static HopReport read(Packet packet) {
    ByteBuffer body = packet.body();
    long addressee = body.getLong();
    LinkCounts counts = readCounts(body);
    LinkCounts overheard = readCounts(body);
    Onward onward = new Onward(body.getChar(), body.get(), body.get());
    boolean standby = body.get() != 0;
    int spacing = Byte.toUnsignedInt(body.get());
    int heldUs = body.getInt();
    Arrival newest = new Arrival(body.getInt(), body.getInt());
    List<Arrival> latest = new ArrayList<>(Arrivals.MAX_LATEST);
    latest.add(newest);
    for (int left = body.get(); left > 0; left--) {
      int ages = body.getInt();
      latest.add(
          new Arrival(
              newest.sequence() - (ages >>> 24), newest.timeUs() - (ages & Arrivals.MAX_AGE_US)));
    }
    return new HopReport(
        new Arrivals(addressee, counts, heldUs, latest), overheard, onward, standby, spacing);
  }

  /** Writes the report with no entries. */
  public void write(Packet packet, Role reporter, long transfer) {
    write(
        packet,
        reporter == Role.SINK ? PacketType.SINK_HOP_REPORT : PacketType.RELAY_HOP_REPORT,
        transfer);
  }

  /** Writes the report with no entries, for packets on a tunnel's way back. */
  public void writeForWayBack(Packet packet, Role reporter, long tunnel) {
    write(
        packet,
        reporter == Role.SOURCE
            ? PacketType.SOURCE_WAY_BACK_REPORT
            : PacketType.RELAY_WAY_BACK_REPORT,
        tunnel);
  }

  private void write(Packet packet, PacketType type, long transfer) {
    List<Arrival> older = arrivals.latest().subList(1, arrivals.latest().size());
    packet.begin(type, transfer, OLDER_ARRIVALS - Packet.BODY + Integer.BYTES * older.size());
    ByteBuffer body = packet.body().putLong(arrivals.sender());
    writeCounts(body, arrivals.counts());
    writeCounts(body, overheard);
    body.putChar((char) onward.backlog()).put((byte) onward.reach());
    body.put((byte) onward.overheardPercent()).put((byte) (standby ? 1 : 0)).put((byte) spacing);
    Arrival newest = arrivals.newest();
    body.putInt(arrivals.heldUs()).putInt(newest.sequence()).putInt(newest.timeUs());
    body.put((byte) older.size());
    for (Arrival each : older) {
      body.putInt((newest.sequence() - each.sequence()) << 24 | (newest.timeUs() - each.timeUs()));
    }
  }

  /** Where the entries start. */
  static int end(Packet packet) {
    return OLDER_ARRIVALS + Integer.BYTES * packet.unsignedByte(COUNT);
  }

  static boolean isWellFormed(Packet packet) {
    return packet.bodyBytes() >= OLDER_ARRIVALS - Packet.BODY
        && packet.unsignedByte(REACH) <= Hop.SINK
        && packet.unsignedByte(OVERHEARD_PERCENT) <= 100
        && packet.buffer.getInt(HELD) >= 0
        && packet.unsignedByte(COUNT) < Arrivals.MAX_LATEST
        && packet.entries().areWellFormed();
  }

  private static LinkCounts readCounts(ByteBuffer body) {
    return new LinkCounts(body.getInt(), body.getInt(), body.getInt());
  }

  private static void writeCounts(ByteBuffer body, LinkCounts counts) {
    body.putInt(counts.sent()).putInt(counts.lost()).putInt(counts.runs());
  }
}
