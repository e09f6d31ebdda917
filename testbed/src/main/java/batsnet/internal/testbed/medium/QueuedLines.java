package batsnet.internal.testbed.medium;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.function.UnaryOperator;

/** Each host has a full-duplex {@link Line}, whose rate its nodes are not told. */
public final class QueuedLines implements Medium {
  /** Each queue holds this much and a twentieth of a second more, as a usual Linux tbf does. */
  private static final long QUEUE_BYTES = 32 * 1024;

  private final EventQueue events;
  private final Propagation propagation;
  private final IntToLongFunction rateAtSite;
  private final List<Line> lines = new ArrayList<>();
  private final List<Consumer<LinkFrame>> onward = new ArrayList<>();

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
    onward.add(frame -> propagation.carry(frame, 0));
  }

  @Override
  public void send(LinkFrame frame) {
    line(frame.sender()).send(frame);
  }

  public Line line(Host host) {
    return lines.get(host.index());
  }

  /** Puts a stage, such as a bottleneck, between a host's line and all that lies beyond it. */
  public void insertAfter(Host host, UnaryOperator<Consumer<LinkFrame>> stage) {
    onward.set(host.index(), stage.apply(onward.get(host.index())));
  }

  private void leave(LinkFrame frame) {
    frame.sender().countSent(frame);
    onward.get(frame.sender().index()).accept(frame);
  }
}
