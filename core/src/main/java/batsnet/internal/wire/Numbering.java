package batsnet.internal.wire;

import java.util.random.RandomGenerator;

/**
 * Numbers the packets that one node sends in one direction. Sender and sequence number form one
 * 96-bit counter with a random start, so that no nonce repeats across senders or restarts, with no
 * help from a clock or a disk. When the sequence number wraps, receivers see a new sender.
 */
public final class Numbering {
  private long sender;
  private int sequence;

  public Numbering(RandomGenerator random) {
    sender = random.nextLong();
    sequence = random.nextInt();
  }

  public long sender() {
    return sender;
  }

  /** The number that the next packet will get. */
  public int nextSequence() {
    return sequence;
  }

  public void stamp(Packet packet) {
    packet.buffer.putLong(Packet.SENDER, sender).putInt(Packet.SEQUENCE, sequence);
    if (++sequence == 0) {
      sender++;
    }
  }
}
