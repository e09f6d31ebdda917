package batsnet.internal.source;

import batsnet.internal.code.Block;
import batsnet.internal.code.Encoder;
import batsnet.internal.wire.Receipt;

/** A block that is ready to code, and what the source knows of its way to the sink. */
final class OpenBlock {
  /** Enough to get through a link that loses seven packets in eight, with no word from the sink. */
  private static final int SPARE_PER_PACKET = 8;

  private static final int MIN_SPARE_PACKETS = 64;

  final int number;
  final Block code;
  final Encoder encoder;
  final int contentBytes;

  /** The batches sent whose rank the sink may not have counted yet. */
  int unsettledBatches;

  private int missing = Receipt.UNSEEN;
  private int spareSent;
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
    return news;
  }

  /** Whether the sink would take packets of it now. */
  boolean isWanted() {
    return !refused && missing != Receipt.SOLVED;
  }

  /** The rank that the sink will still lack, if each unsettled batch brings it {@code yield}. */
  double expectedMissing(double yield) {
    return missingRank() - yield * unsettledBatches;
  }

  /** Whether a batch may go that is probably not needed. */
  boolean hasSpare() {
    return spareSent < Math.max(MIN_SPARE_PACKETS, SPARE_PER_PACKET * code.packets());
  }

  void countSpareBatch() {
    spareSent += code.batchSize();
  }

  /** The content in proportion to the sink's rank. */
  long arrivedBytes() {
    return (long) contentBytes * (code.packets() - missingRank()) / code.packets();
  }

  private int missingRank() {
    return missing == Receipt.SOLVED ? 0 : Math.min(missing, code.packets());
  }
}
