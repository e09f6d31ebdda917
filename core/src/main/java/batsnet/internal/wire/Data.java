package batsnet.internal.wire;

import batsnet.internal.code.Block;
import java.util.Arrays;

/**
 * A view of a coded packet. It says all that a relay needs, so a relay can join at any moment.
 *
 * <pre>
 *  22          26          30      32           34      35
 * +-----------+-----------+-------+------------+-------+------------------+---------+
 * | block (4) | batch (4) | K (2) | degree (2) | M (1) | coefficients (M) | payload |
 * +-----------+-----------+-------+------------+-------+------------------+---------+
 * </pre>
 *
 * <p>Batches are numbered across all blocks of a transfer, and the number wraps. A source's
 * coefficients are a unit vector.
 */
public final class Data {
  public static final int COEFFICIENTS = 35;

  private static final int BLOCK = 22;
  private static final int BATCH = 26;
  private static final int PACKETS = 30;
  private static final int DEGREE = 32;
  private static final int BATCH_SIZE = 34;

  private final Packet packet;

  Data(Packet packet) {
    this.packet = packet;
  }

  /** The bytes of a datagram that are not payload: header, coefficients and tag. */
  public static int overheadBytes(int batchSize) {
    return COEFFICIENTS + batchSize + Packet.TAG_BYTES;
  }

  /** The code of one block; its seed follows from the header, so that both ends agree on it. */
  public static Block code(long transfer, int block, int packets, int batchSize, int payloadBytes) {
    return new Block(packets, batchSize, payloadBytes, transfer + block);
  }

  /** Starts a packet, leaving coefficients and payload to the caller. */
  public void begin(PacketType type, long transfer, int batchSize, int payloadBytes) {
    packet.begin(type, transfer, COEFFICIENTS - Packet.BODY + batchSize + payloadBytes);
    packet.buffer.put(BATCH_SIZE, (byte) batchSize);
  }

  /** Says which batch the packet belongs to. */
  public void label(int block, int batch, int packets, int degree) {
    packet.buffer.putInt(BLOCK, block).putInt(BATCH, batch);
    packet.buffer.putChar(PACKETS, (char) packets).putChar(DEGREE, (char) degree);
  }

  /** Sets the coefficients to those of the batch's packet number {@code index}. */
  public void setIndex(int index) {
    Arrays.fill(packet.bytes(), COEFFICIENTS, payloadOffset(), (byte) 0);
    packet.bytes()[COEFFICIENTS + index] = 1;
  }

  /** A source packet's place in its batch, or -1 if the coefficients are no unit vector. */
  public int index() {
    byte[] bytes = packet.bytes();
    int index = -1;
    for (int i = 0, size = batchSize(); i < size; i++) {
      if (bytes[COEFFICIENTS + i] != 0) {
        if (index >= 0 || bytes[COEFFICIENTS + i] != 1) {
          return -1;
        }
        index = i;
      }
    }
    return index;
  }

  public int block() {
    return packet.buffer.getInt(BLOCK);
  }

  public int batch() {
    return packet.buffer.getInt(BATCH);
  }

  /** K: the input packets in this packet's block. */
  public int packets() {
    return packet.buffer.getChar(PACKETS);
  }

  public int degree() {
    return packet.buffer.getChar(DEGREE);
  }

  public int batchSize() {
    return packet.unsignedByte(BATCH_SIZE);
  }

  public int payloadOffset() {
    return COEFFICIENTS + batchSize();
  }

  public int payloadBytes() {
    return packet.length() - overheadBytes(batchSize());
  }

  boolean isWellFormed() {
    return batchSize() >= Limits.MIN_BATCH_SIZE
        && batchSize() <= Limits.MAX_BATCH_SIZE
        && payloadBytes() >= Limits.MIN_PAYLOAD_BYTES
        && block() >= 0
        && degree() >= 1
        && packets() >= 1
        && packets() <= Limits.MAX_BLOCK_PACKETS
        && packets() * payloadBytes() <= Limits.MAX_BLOCK_BYTES;
  }
}
