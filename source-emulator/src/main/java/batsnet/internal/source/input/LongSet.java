package batsnet.internal.source.input;

import java.util.Arrays;

/**
 * A set of well-mixed numbers that takes at most 32 MB. Once it is full it ignores further ones, so
 * it suits only what may be forgotten.
 */
public final class LongSet {
  private static final int MAX_SLOTS = 1 << 22;

  private long[] slots = new long[16];
  private int size;

  /** Zero marks a free slot, and is never held. */
  public void add(long value) {
    if (isCrowded() && slots.length < MAX_SLOTS) {
      long[] old = slots;
      slots = new long[2 * old.length];
      size = 0;
      Arrays.stream(old).forEach(this::add);
    }
    if (value != 0 && !isCrowded() && !contains(value)) {
      slots[slotOf(value)] = value;
      size++;
    }
  }

  public boolean contains(long value) {
    return slots[slotOf(value)] != 0;
  }

  private boolean isCrowded() {
    return size >= slots.length / 4 * 3;
  }

  private int slotOf(long value) {
    int slot = Long.hashCode(value) & (slots.length - 1);
    while (slots[slot] != 0 && slots[slot] != value) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
