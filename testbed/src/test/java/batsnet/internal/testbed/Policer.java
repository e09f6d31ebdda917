package batsnet.internal.testbed;

import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.LinkFrame;
import java.util.function.Consumer;

/** A token bucket with no queue: a frame passes at once, or is dropped. */
final class Policer implements Consumer<LinkFrame> {
  private final EventQueue events;
  private final double bytesPerNs;
  private final long burstBytes;
  private final Consumer<LinkFrame> onward;
  private double tokens;
  private long filledNs;

  Policer(EventQueue events, long bitsPerSecond, long burstBytes, Consumer<LinkFrame> onward) {
    this.events = events;
    this.bytesPerNs = bitsPerSecond / 8e9;
    this.burstBytes = burstBytes;
    this.onward = onward;
    this.tokens = burstBytes;
  }

  @Override
  public void accept(LinkFrame frame) {
    tokens = Math.min(burstBytes, tokens + (events.nowNs() - filledNs) * bytesPerNs);
    filledNs = events.nowNs();
    if (tokens < frame.wireBytes()) {
      frame.sender().countQueueDrop();
    } else {
      tokens -= frame.wireBytes();
      onward.accept(frame);
    }
  }
}
