package batsnet.internal.testbed;

import batsnet.internal.congestion.Pacer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;

/** A line that carries one frame at a time, behind a queue that drops what does not fit. */
final class Line {
  private final EventQueue events;
  private final long limitBytes;
  private final Consumer<Frame> farEnd;

  /** The frame at the head is on the line. */
  private final Queue<Frame> queue = new ArrayDeque<>();

  private long queuedBytes;
  private long bitsPerSecond;

  Line(EventQueue events, long bitsPerSecond, long limitBytes, Consumer<Frame> farEnd) {
    this.events = events;
    this.bitsPerSecond = bitsPerSecond;
    this.limitBytes = limitBytes;
    this.farEnd = farEnd;
  }

  /** Changes the rate, from the next frame on. */
  void setRate(long bitsPerSecond) {
    this.bitsPerSecond = bitsPerSecond;
  }

  void send(Frame frame) {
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
    Frame frame = queue.remove();
    queuedBytes -= frame.wireBytes();
    if (!queue.isEmpty()) {
      startHead();
    }
    farEnd.accept(frame);
  }
}
