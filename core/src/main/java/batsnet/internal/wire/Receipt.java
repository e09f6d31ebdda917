package batsnet.internal.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;

/**
 * What the sink tells the source, under a tag that only the two ends can make. A relay may read it.
 *
 * <pre>
 *  22             30          34        35       36         40           44            60
 * +--------------+-----------+---------+--------+----------+------------+-------------+--------+-----+
 * | challenge(8) | number(4) | verdict | stream | next (4) | settled(4) | missing(16) | shares | tag |
 * +--------------+-----------+---------+--------+----------+------------+-------------+--------+-----+
 * </pre>
 *
 * @param challenge random, and new whenever the sink starts on the transfer afresh
 * @param number counts this challenge's receipts, which may overtake each other on two paths
 * @param stream the sink writes to a pipe, so it cannot start again
 * @param nextBlock all blocks before this one are verified and written
 * @param settledBatch no more is expected of the batches before this one
 * @param missing for each block of the window, the rank it still needs, or one of the constants
 * @param rankShares how often batches reach the ranks 1 to M, out of 255; empty until measured
 */
public record Receipt(
    long challenge,
    int number,
    TransferState verdict,
    boolean stream,
    int nextBlock,
    int settledBatch,
    List<Integer> missing,
    List<Integer> rankShares) {

  public static final int SOLVED = 0xFFFF;

  /** Stands for the block's size, which the sink cannot know before a packet of it arrives. */
  public static final int UNSEEN = 0xFFFE;

  /** The sink cannot hold more of this block until it has written earlier ones. */
  public static final int NO_ROOM = 0xFFFD;

  private static final TransferState[] VERDICTS = TransferState.values();
  private static final int VERDICT = 34;
  private static final int FIXED_BYTES = 22 + 2 * Limits.WINDOW_BLOCKS + EndpointKey.TAG_BYTES;

  /** Reads a well-formed receipt; {@link EndpointKey#vouchesFor} says whether to believe it. */
  public static Receipt read(Packet packet) {
    ByteBuffer body = packet.body();
    return new Receipt(
        body.getLong(),
        body.getInt(),
        VERDICTS[body.get()],
        body.get() != 0,
        body.getInt(),
        body.getInt(),
        list(Limits.WINDOW_BLOCKS, body::getChar),
        list(body.remaining() - EndpointKey.TAG_BYTES, () -> Byte.toUnsignedInt(body.get())));
  }

  public void write(Packet packet, long transfer, EndpointKey key) {
    packet.begin(PacketType.SINK_RECEIPT, transfer, FIXED_BYTES + rankShares.size());
    ByteBuffer body = packet.body().putLong(challenge).putInt(number);
    body.put((byte) verdict.ordinal()).put((byte) (stream ? 1 : 0));
    body.putInt(nextBlock).putInt(settledBatch);
    missing.forEach(rank -> body.putChar((char) rank.intValue()));
    rankShares.forEach(share -> body.put(share.byteValue()));
    key.vouchFor(packet);
  }

  /** The rank that a block still needs, {@link #SOLVED}, {@link #UNSEEN} or {@link #NO_ROOM}. */
  public int missing(int block) {
    if (block < nextBlock) {
      return SOLVED;
    }
    return block - nextBlock < missing.size() ? missing.get(block - nextBlock) : UNSEEN;
  }

  static boolean isWellFormed(Packet packet) {
    int shares = packet.bodyBytes() - FIXED_BYTES;
    return shares >= 0
        && shares <= Limits.MAX_BATCH_SIZE
        && packet.unsignedByte(VERDICT) < VERDICTS.length
        && packet.buffer.getInt(VERDICT + 2) >= 0;
  }

  private static List<Integer> list(int count, IntSupplier next) {
    List<Integer> values = new ArrayList<>(count);
    while (values.size() < count) {
      values.add(next.getAsInt());
    }
    return values;
  }
}
