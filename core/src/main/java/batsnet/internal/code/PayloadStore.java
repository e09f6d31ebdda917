package batsnet.internal.code;

import batsnet.internal.gf.Slab;
import java.util.ArrayList;
import java.util.List;

/** Received payloads, numbered in order of arrival, in small pages taken as they are needed. */
final class PayloadStore {
  /** The number of a payload of zeros, which is the right-hand side of the precode's checks. */
  static final int ZERO = -1;

  private static final int PAGE_BYTES = 8192;

  private final SlabPool pool;
  private final int payloadBytes;
  private final int pageRows;
  private final List<Slab> pages = new ArrayList<>();
  private int size;
  private long heldBytes;

  PayloadStore(SlabPool pool, int payloadBytes) {
    this.pool = pool;
    this.payloadBytes = payloadBytes;
    pageRows = Math.max(1, PAGE_BYTES / Slab.bytesFor(1, payloadBytes));
  }

  void append(byte[] packet, int offset) {
    if (size == pages.size() * pageRows) {
      Slab page = pool.take(pageRows, payloadBytes);
      pages.add(page);
      heldBytes += page.capacityBytes();
    }
    pages.get(size / pageRows).put(size % pageRows, packet, offset);
    size++;
  }

  /** Fills rows of a slab with the payloads that have these numbers. */
  void copy(int[] numbers, Slab dst, int[] rows) {
    for (int i = 0; i < numbers.length; i++) {
      if (numbers[i] == ZERO) {
        dst.clear(rows[i]);
      } else {
        dst.copy(rows[i], pages.get(numbers[i] / pageRows), numbers[i] % pageRows);
      }
    }
  }

  long heldBytes() {
    return heldBytes;
  }

  void release() {
    pages.forEach(pool::give);
    pages.clear();
    size = 0;
    heldBytes = 0;
  }
}
