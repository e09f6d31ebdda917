package batsnet.internal.testbed.medium;

import java.util.PriorityQueue;

/** A clock that its owner moves, and the actions that wait on it. Ties run in the order given. */
public final class EventQueue {
  private record Event(long timeNs, long order, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      int byTime = Long.compare(timeNs, other.timeNs);
      return byTime != 0 ? byTime : Long.compare(order, other.order);
    }
  }

  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private long nowNs;
  private long scheduled;

  public long nowNs() {
    return nowNs;
  }

  public void after(long delayNs, Runnable action) {
    events.add(new Event(nowNs + delayNs, scheduled++, action));
  }

  public int size() {
    return events.size();
  }

  /** When the next action is due, or {@link Long#MAX_VALUE} if there is none. */
  public long nextNs() {
    return events.isEmpty() ? Long.MAX_VALUE : events.element().timeNs();
  }

  /** Moves the clock to the next action, and runs it. */
  public void runNext() {
    Event event = events.remove();
    nowNs = event.timeNs();
    event.action().run();
  }

  /** Runs all that is due by {@code timeNs}, and leaves the clock there. */
  public void runUntil(long timeNs) {
    while (nextNs() <= timeNs) {
      runNext();
    }
    nowNs = Math.max(nowNs, timeNs);
  }
}
