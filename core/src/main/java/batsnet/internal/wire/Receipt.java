package batsnet.internal.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What the sink tells the source, under a tag that only the two ends can make. A relay may read it.
 *
 * <pre>
 *  22             30          34        35      36         40           44            60
 * +--------------+-----------+---------+-------+----------+------------+-------------+------+-----+
 * | challenge(8) | number(4) | verdict | flags | next (4) | settled(4) | missing(16) | tail | tag |
 * +--------------+-----------+---------+-------+----------+------------+-------------+------+-----+
 * </pre>
 *
 * @param challenge random, and new whenever the sink starts on the transfer afresh. Release 0.1.0
 *     draws odd ones, and later releases even ones
 * @param number counts this challenge's receipts, which may overtake each other on two paths
 * @param stream the sink writes to a pipe, so it cannot start again
 * @param nextBlock all blocks before this one are verified and written
 * @param settledBatch no more is expected of the batches before this one
 * @param missing for each of eight blocks from that one, the rank it needs or one of the constants
 * @param rankShares how often batches reach the ranks 1 to M, out of 255; empty until measured
 * @param greeting the answer to an offer, which takes the place of the shares as the tail
 * @param answer that to a {@link Question}, which does so too
 */
public record Receipt(
    long challenge,
    int number,
    TransferState verdict,
    boolean stream,
    int nextBlock,
    int settledBatch,
    List<Integer> missing,
    List<Integer> rankShares,
    @Nullable Greeting greeting,
    @Nullable SinkAnswer answer) {

  public static final int SOLVED = 0xFFFF;

  /** Stands for the block's size, which the sink cannot know before a packet of it arrives. */
  public static final int UNSEEN = 0xFFFE;

  /** The sink cannot hold more of this block until it has written earlier ones. */
  public static final int NO_ROOM = 0xFFFD;

  private static final TransferState[] VERDICTS = TransferState.values();
  private static final int VERDICT = 34;
  private static final int FLAGS = 35;
  private static final int STREAM = 1;
  private static final int GREETING = 2;
  private static final int MISMATCH = 4;
  private static final int ANSWER = 64;
  private static final int FIXED_BYTES = 22 + 2 * Limits.RECEIPT_BLOCKS + EndpointKey.TAG_BYTES;

  /** A receipt with no greeting or answer. */
  public Receipt(
      long challenge,
      int number,
      TransferState verdict,
      boolean stream,
      int nextBlock,
      int settledBatch,
      List<Integer> missing,
      List<Integer> rankShares) {
    this(
        challenge,
        number,
        verdict,
        stream,
        nextBlock,
        settledBatch,
        missing,
        rankShares,
        null,
        null);
  }

  /** Reads a well-formed receipt; {@link EndpointKey#vouchesFor} says whether to believe it. */
  public static Receipt read(Packet packet) {
    ByteBuffer body = packet.body();
    long challenge = body.getLong();
    int number = body.getInt();
    TransferState verdict = VERDICTS[body.get()];
    int flags = body.get();
    int tailBytes = packet.bodyBytes() - FIXED_BYTES;
    boolean greets = (flags & GREETING) != 0;
    boolean answers = !greets && (flags & ANSWER) != 0;
    return new Receipt(
        challenge,
        number,
        (flags & MISMATCH) != 0 ? TransferState.MISMATCH : verdict,
        (flags & STREAM) != 0,
        body.getInt(),
        body.getInt(),
        list(Limits.RECEIPT_BLOCKS, body::getChar),
        list(greets || answers ? 0 : tailBytes, () -> Byte.toUnsignedInt(body.get())),
        greets ? Greeting.read(body, tailBytes, flags) : null,
        answers ? SinkAnswer.read(body, tailBytes) : null);
  }

  /** A challenge that marks a sink as newer than release 0.1.0. Never 0, which stands for none. */
  public static long newChallenge(RandomGenerator secrets) {
    return (secrets.nextLong() & ~1L) | 2;
  }

  public void write(Packet packet, long transfer, EndpointKey key) {
    int tailBytes =
        greeting != null ? greeting.length() : answer != null ? answer.length() : rankShares.size();
    boolean mismatch = verdict == TransferState.MISMATCH;
    int tailFlags = greeting != null ? GREETING | greeting.flags() : answer != null ? ANSWER : 0;
    int flags = (stream ? STREAM : 0) | tailFlags | (mismatch ? MISMATCH : 0);
    packet.begin(PacketType.SINK_RECEIPT, transfer, FIXED_BYTES + tailBytes);
    ByteBuffer body = packet.body().putLong(challenge).putInt(number);
    body.put((byte) (mismatch ? TransferState.ABANDONED : verdict).ordinal()).put((byte) flags);
    body.putInt(nextBlock).putInt(settledBatch);
    missing.forEach(rank -> body.putChar((char) rank.intValue()));
    if (greeting != null) {
      greeting.write(body);
    } else if (answer != null) {
      answer.write(body);
    } else {
      rankShares.forEach(share -> body.put(share.byteValue()));
    }
    key.vouchFor(packet);
  }

  /** Whether the sink runs release 0.1.0, which ignores offers and a manifest's fields. */
  public boolean isFromFirstRelease() {
    return (challenge & 1) == 1;
  }

  /** Whether it says anything of a block. The sink may hold packets of later ones too. */
  public boolean covers(int block) {
    return block - nextBlock < missing.size();
  }

  /** The rank that a block still needs, {@link #SOLVED}, {@link #UNSEEN} or {@link #NO_ROOM}. */
  public int missing(int block) {
    if (block < nextBlock) {
      return SOLVED;
    }
    return covers(block) ? missing.get(block - nextBlock) : UNSEEN;
  }

  static boolean isWellFormed(Packet packet) {
    int tailBytes = packet.bodyBytes() - FIXED_BYTES;
    return tailBytes >= 0
        && tailBytes <= Limits.MAX_BATCH_SIZE
        && (tailBytes >= Greeting.FIXED_BYTES || (packet.unsignedByte(FLAGS) & GREETING) == 0)
        && packet.unsignedByte(VERDICT) <= TransferState.ABANDONED.ordinal()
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
