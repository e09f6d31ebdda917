package batsnet.internal.testbed.medium;

import batsnet.internal.congestion.Pacer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;

/** A line that carries one frame at a time, behind a queue that drops what does not fit. */
public final class Line {
  private final EventQueue events;
  private final long limitBytes;
  private final Consumer<LinkFrame> farEnd;

  /** The frame at the head is on the line. */
  private final Queue<LinkFrame> queue = new ArrayDeque<>();

  private long queuedBytes;
  private long bitsPerSecond;

  public Line(EventQueue events, long bitsPerSecond, long limitBytes, Consumer<LinkFrame> farEnd) {
    this.events = events;
    this.bitsPerSecond = bitsPerSecond;
    this.limitBytes = limitBytes;
    this.farEnd = farEnd;
  }

  /** Changes the rate, from the next frame on. */
  public void setRate(long bitsPerSecond) {
    this.bitsPerSecond = bitsPerSecond;
  }

  public void send(LinkFrame frame) {
    boolean idle = queue.isEmpty();
    if (!idle && queuedBytes + frame.wireBytes() > limitBytes) {
      frame.sender().countQueueDrop();
      return;
    }
    queue.add(frame);
    queuedBytes += frame.wireBytes();
    if (idle) {
      startHead();
    }
  }

  private void startHead() {
    events.after(Pacer.durationNs(queue.element().wireBytes(), bitsPerSecond), this::finishHead);
  }

  private void finishHead() {
    LinkFrame frame = queue.remove();
    queuedBytes -= frame.wireBytes();
    if (!queue.isEmpty()) {
      startHead();
    }
    farEnd.accept(frame);
  }
}
