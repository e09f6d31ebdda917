package batsnet.internal.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What a sink says to a {@link Question}: two bits for each of its items, lowest first. It is the
 * tail of the receipts that confirm the question, so every relay passes it on.
 */
public record SinkAnswer(List<Holding> holdings) {
  /** How much of an item the sink has. The ordinal is the code on the wire. */
  public enum Holding {
    NONE,
    /** It has entries within a span, but not just those that the source has. */
    OTHER,
    ALL
  }

  private static final int PER_BYTE = 4;

  /** As many as fit in the longest tail. */
  public static final int MAX_ITEMS = PER_BYTE * Limits.MAX_BATCH_SIZE;

  public Holding of(int item) {
    return item < holdings.size() ? holdings.get(item) : Holding.NONE;
  }

  static SinkAnswer read(ByteBuffer in, int length) {
    List<Holding> holdings = new ArrayList<>();
    for (int item = 0; item < length * PER_BYTE; item++) {
      int code = (in.get(in.position() + item / PER_BYTE) >> (2 * (item % PER_BYTE))) & 3;
      holdings.add(code < Holding.values().length ? Holding.values()[code] : Holding.NONE);
    }
    return new SinkAnswer(holdings);
  }

  int length() {
    return (holdings.size() + PER_BYTE - 1) / PER_BYTE;
  }

  void write(ByteBuffer out) {
    for (int first = 0; first < holdings.size(); first += PER_BYTE) {
      int codes = 0;
      for (int i = 0; i < PER_BYTE; i++) {
        codes |= of(first + i).ordinal() << (2 * i);
      }
      out.put((byte) codes);
    }
  }
}
