package batsnet.internal.testbed;

import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Graph;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.Line;
import batsnet.internal.testbed.medium.LinkFrame;
import batsnet.internal.testbed.medium.QueuedLines;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.function.UnaryOperator;

/** Queued lines that a test can reach, and follow with stages such as bottlenecks and policers. */
final class StagedLines extends QueuedLines {
  private final Map<Host, Consumer<LinkFrame>> firstStages = new HashMap<>();
  private final Consumer<LinkFrame> toOtherHosts = super::carry;

  StagedLines(EventQueue events, Graph graph, IntToLongFunction rateAtSite) {
    super(events, graph, rateAtSite);
  }

  Line lineOf(Host host) {
    return line(host);
  }

  /** Puts a stage between a host's line and all that lies beyond it. */
  void insertAfter(Host host, UnaryOperator<Consumer<LinkFrame>> stage) {
    firstStages.put(host, stage.apply(firstStages.getOrDefault(host, toOtherHosts)));
  }

  @Override
  protected void carry(LinkFrame frame) {
    firstStages.getOrDefault(frame.sender(), toOtherHosts).accept(frame);
  }
}
