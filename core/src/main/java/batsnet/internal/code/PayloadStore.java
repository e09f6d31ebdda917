package batsnet.internal.code;

import batsnet.internal.gf.Slab;
import java.util.ArrayList;
import java.util.List;

/** Received payloads, numbered in order of arrival, in small pages taken as they are needed. */
final class PayloadStore {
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

  void copy(int number, Slab dst, int row) {
    dst.copy(row, pages.get(number / pageRows), number % pageRows);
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
