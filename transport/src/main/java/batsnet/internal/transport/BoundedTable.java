package batsnet.internal.transport;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A small, bounded table of peers or transfers, by their random identifiers.
 *
 * <p>A flood of ever new identifiers must neither push out the members at work, nor keep a real
 * newcomer out, nor cost an allocation for each packet. So when the table is full, a new identifier
 * gets a place only when it is seen for the second time, and places change hands at a bounded rate.
 */
public final class BoundedTable<V> {
  private static final long EVICTION_INTERVAL_NS = 10_000_000;

  /** A member that has been quiet for this long gives way to any newcomer at once. */
  private static final long FORGOTTEN_NS = 10_000_000_000L;

  private static final int REFUSED = 1024;

  private final List<V> members = new ArrayList<>();
  private final List<V> view = Collections.unmodifiableList(members);
  private final long[] ids;
  private final long[] heardNs;
  private final long[] refused = new long[REFUSED];
  private final Predicate<V> evictable;
  private final Consumer<V> onRemoval;
  private long nextEvictionNs;

  /** {@code onRemoval} frees what a member holds, however it leaves. */
  public BoundedTable(int capacity, Predicate<V> evictable, Consumer<V> onRemoval) {
    this.ids = new long[capacity];
    this.heardNs = new long[capacity];
    this.evictable = evictable;
    this.onRemoval = onRemoval;
  }

  /** Finds a member, and notes that it has been heard. */
  public @Nullable V hear(long id, long nowNs) {
    for (int i = 0; i < members.size(); i++) {
      if (ids[i] == id) {
        heardNs[i] = nowNs;
        return members.get(i);
      }
    }
    return null;
  }

  /** Whether a newcomer may be {@linkplain #add added}; evicts the quietest member if need be. */
  public boolean makeRoomFor(long id, long nowNs) {
    if (members.size() < ids.length) {
      return true;
    }
    int slot = Long.hashCode(id) & (REFUSED - 1);
    boolean seenBefore = refused[slot] == id;
    refused[slot] = id;
    int quietest = nowNs < nextEvictionNs ? -1 : quietestEvictable();
    if (quietest < 0 || (!seenBefore && nowNs - heardNs[quietest] < FORGOTTEN_NS)) {
      return false;
    }
    nextEvictionNs = nowNs + EVICTION_INTERVAL_NS;
    removeAt(quietest);
    return true;
  }

  public void add(long id, V member, long nowNs) {
    ids[members.size()] = id;
    heardNs[members.size()] = nowNs;
    members.add(member);
  }

  /** The last member takes the place of the one that goes. */
  public void remove(V member) {
    removeAt(members.indexOf(member));
  }

  public void removeIf(Predicate<V> gone) {
    for (int i = members.size() - 1; i >= 0; i--) {
      if (gone.test(members.get(i))) {
        removeAt(i);
      }
    }
  }

  /** A live view, in no particular order. */
  public List<V> members() {
    return view;
  }

  private int quietestEvictable() {
    int quietest = -1;
    for (int i = 0; i < members.size(); i++) {
      if ((quietest < 0 || heardNs[i] < heardNs[quietest]) && evictable.test(members.get(i))) {
        quietest = i;
      }
    }
    return quietest;
  }

  private void removeAt(int index) {
    int last = members.size() - 1;
    Collections.swap(members, index, last);
    ids[index] = ids[last];
    heardNs[index] = heardNs[last];
    onRemoval.accept(members.remove(last));
  }
}
