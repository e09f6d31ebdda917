package batsnet.internal.relay;

import batsnet.internal.code.Recoder;
import batsnet.internal.wire.Data;

/** One place in a {@link BatchBuffer}: a batch's packets, and what has been done with them. */
final class HeldBatch {
  final int place;
  final Recoder recoder;
  final Deficit deficit;

  int id;
  int block;
  int blockPackets;
  int degree;

  /** The order of arrival, which unlike the id neither wraps nor comes from the network. */
  long serial;

  /** Uniform in [0, 1) and added to each budget, so that a budget's fraction is a probability. */
  double dither;

  boolean ended;
  boolean wanted;
  int sent;

  /** The source's packets that the sink has reported as overheard. */
  long overheard;

  /** The source's packets that have been repeated, or have gone into a combination. */
  long passedOn;

  HeldBatch(int place, Recoder recoder, int batchSize) {
    this.place = place;
    this.recoder = recoder;
    this.deficit = new Deficit(batchSize);
  }

  /** Forgets the batch that was here, for the one that {@code data} belongs to. */
  void start(Data data, long serial, double dither) {
    recoder.clear();
    deficit.clear();
    id = data.batch();
    block = data.block();
    blockPackets = data.packets();
    degree = data.degree();
    this.serial = serial;
    this.dither = dither;
    ended = true;
    wanted = true;
    sent = 0;
    overheard = 0;
    passedOn = 0;
  }

  boolean agreesWith(Data data) {
    return block == data.block() && blockPackets == data.packets() && degree == data.degree();
  }

  /** The paper's r: what the relay holds and the sink did not overhear. */
  int innovativeRank() {
    return Long.bitCount(recoder.held() & ~overheard);
  }
}
