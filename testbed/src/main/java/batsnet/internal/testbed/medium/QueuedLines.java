package batsnet.internal.testbed.medium;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;

/** Each host has a full-duplex {@link Line}, whose rate its nodes are not told. */
public class QueuedLines implements Medium {
  /** Each queue holds this much and a twentieth of a second more, as a usual Linux tbf does. */
  private static final long QUEUE_BYTES = 32 * 1024;

  private final EventQueue events;
  private final Propagation propagation;
  private final IntToLongFunction rateAtSite;
  private final List<Line> lines = new ArrayList<>();

  public QueuedLines(EventQueue events, Graph graph, IntToLongFunction rateAtSite) {
    this.events = events;
    this.propagation = new Propagation(events, graph);
    this.rateAtSite = rateAtSite;
  }

  @Override
  public void attach(Host host) {
    long rate = rateAtSite.applyAsLong(host.site());
    propagation.add(host);
    lines.add(new Line(events, rate, QUEUE_BYTES + rate / Byte.SIZE / 20, this::leave));
  }

  @Override
  public void send(LinkFrame frame) {
    line(frame.sender()).send(frame);
  }

  protected Line line(Host host) {
    return lines.get(host.index());
  }

  /** Takes a frame from the end of its sender's line to the other hosts. */
  protected void carry(LinkFrame frame) {
    propagation.carry(frame, 0);
  }

  private void leave(LinkFrame frame) {
    frame.sender().countSent(frame);
    carry(frame);
  }
}
