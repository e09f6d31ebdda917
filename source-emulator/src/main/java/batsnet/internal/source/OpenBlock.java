package batsnet.internal.source;

import batsnet.internal.code.Block;
import batsnet.internal.code.Encoder;
import batsnet.internal.wire.Receipt;

/** A block that is ready to code, and what the source knows of its way to the sink. */
final class OpenBlock {
  /** Enough to get through a link that loses seven packets in eight, with no word from the sink. */
  private static final int MOST_SPARE_PER_PACKET = 8;

  /** A block gets one spare packet per packet for each so many that it has, and a tiny one none. */
  private static final int PACKETS_PER_SPARE_SHARE = 16;

  // Once the spare packets are spent, a batch goes after a pause, which doubles up to the longest.
  private static final long FIRST_PAUSE_NS = 50_000_000;
  private static final int MOST_DOUBLINGS = 4;

  final int number;
  final Block code;
  final Encoder encoder;
  final int contentBytes;

  /** The batches sent whose rank the sink may not have counted yet. */
  private int batchesInFlight;

  private int missing = Receipt.UNSEEN;
  private int spareSent;
  private int retries;
  private long sentNs;
  private boolean refused;

  OpenBlock(int number, Block code, Encoder encoder, int contentBytes) {
    this.number = number;
    this.code = code;
    this.encoder = encoder;
    this.contentBytes = contentBytes;
  }

  /** Takes a receipt's word on this block, and tells whether that is news. */
  boolean update(int missing) {
    refused = missing == Receipt.NO_ROOM;
    if (refused) {
      return false;
    }
    boolean news = this.missing != missing;
    this.missing = missing;
    spareSent = news ? 0 : spareSent;
    retries = news ? 0 : retries;
    return news;
  }

  /** Whether the sink would take packets of it now. */
  boolean isWanted() {
    return !refused && missing != Receipt.SOLVED;
  }

  /** The rank that the sink will still lack, if each batch in flight brings it {@code yield}. */
  double expectedMissing(double yield) {
    return missingRank() - yield * batchesInFlight;
  }

  /**
   * Starts a batch, and returns how many of its packets to send. A block of fewer packets than a
   * batch has gets only a few more than its own, and more of them with each retry.
   */
  int startBatch() {
    batchesInFlight++;
    int packets = code.packets() + 1 + code.packets() / 4;
    return Math.min(code.batchSize(), packets << Math.min(2, retries));
  }

  /** Notes that a packet has been sent. */
  void sent(long nowNs) {
    sentNs = nowNs;
  }

  /** Notes that a receipt has counted one of the batches in flight. */
  void landBatch() {
    batchesInFlight--;
  }

  /**
   * Takes leave to send a batch that is probably not needed, if that can be given.
   *
   * @param roundTripNs the least time that an answer may take
   */
  boolean takeSpareBatch(long roundTripNs, long nowNs) {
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
  long retryNs(long roundTripNs) {
    return sentNs + 2 * roundTripNs + (FIRST_PAUSE_NS << retries);
  }

  /** The content in proportion to the sink's rank. */
  long arrivedBytes() {
    return (long) contentBytes * (code.packets() - missingRank()) / code.packets();
  }

  private int missingRank() {
    return missing == Receipt.SOLVED ? 0 : Math.min(missing, code.packets());
  }
}
