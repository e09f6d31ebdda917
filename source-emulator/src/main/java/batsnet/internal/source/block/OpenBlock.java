package batsnet.internal.source.block;

import batsnet.internal.code.Block;
import batsnet.internal.code.Encoder;

/**
 * A block that is ready to code. It limits its <em>spare</em> batches: those that are sent only
 * because the line is idle, and are probably not needed.
 */
public final class OpenBlock {
  /**
   * The most spare packets for each packet of the block. This gets it through a link that loses
   * seven packets in eight, even if no receipt arrives.
   */
  private static final int MOST_SPARE_PER_PACKET = 8;

  /**
   * Small blocks get fewer spare packets. A block of n packets gets n * min(8, n / 16), which is
   * none for n below 16.
   */
  private static final int PACKETS_PER_SPARE_SHARE = 16;

  // Once the spare packets are spent, a batch goes after a pause, which doubles up to the longest.
  private static final long FIRST_PAUSE_NS = 50_000_000;
  private static final int MOST_DOUBLINGS = 4;

  public final int number;
  public final Block code;
  public final Encoder encoder;
  public final int contentBytes;

  private int spareSent;
  private int retries;
  private long sentNs;

  OpenBlock(int number, Block code, Encoder encoder, int contentBytes) {
    this.number = number;
    this.code = code;
    this.encoder = encoder;
    this.contentBytes = contentBytes;
  }

  /** Notes that a sink has gained rank in this block, which renews its spare packets. */
  void hearNews() {
    spareSent = 0;
    retries = 0;
  }

  /**
   * Starts a batch, and returns how many of its packets to send. A block smaller than a batch sends
   * a quarter more packets than it has, plus one. That doubles with each of the first two retries.
   */
  public int startBatch() {
    int packets = code.packets() + 1 + code.packets() / 4;
    return Math.min(code.batchSize(), packets << Math.min(2, retries));
  }

  /** Notes that a packet has been sent. */
  public void sent(long nowNs) {
    sentNs = nowNs;
  }

  /**
   * Whether a batch that is probably not needed may go now; if so, it is counted as sent. Such
   * batches go freely until the spare packets are spent, and then one after each pause.
   *
   * @param roundTripNs the least time that an answer may take
   */
  public boolean takeSpareBatch(long roundTripNs, long nowNs) {
    int share = Math.min(MOST_SPARE_PER_PACKET, code.packets() / PACKETS_PER_SPARE_SHARE);
    if (spareSent < share * code.packets()) {
      spareSent += code.batchSize();
      return true;
    }
    boolean due = nowNs >= retryNs(roundTripNs);
    retries += due && retries < MOST_DOUBLINGS ? 1 : 0;
    return due;
  }

  /** When a batch may next go, if the spare ones are spent and no receipt brings news. */
  public long retryNs(long roundTripNs) {
    return sentNs + 2 * roundTripNs + (FIRST_PAUSE_NS << retries);
  }
}
