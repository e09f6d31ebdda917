package batsnet.internal.testbed.medium;

import batsnet.internal.congestion.Pacer;
import java.util.ArrayList;
import java.util.List;

/**
 * The paper's medium. Each host has a full-duplex line that is exactly as fast as its node's cap,
 * and the node waits for it. So nothing queues, and each packet is chosen as its slot begins.
 */
public final class SlottedLines implements Medium {
  private final EventQueue events;
  private final Propagation propagation;
  private final List<Long> freeNs = new ArrayList<>();

  public SlottedLines(EventQueue events, Graph graph) {
    this.events = events;
    this.propagation = new Propagation(events, graph);
  }

  @Override
  public void attach(Host host) {
    propagation.add(host);
    freeNs.add(0L);
  }

  @Override
  public void send(LinkFrame frame) {
    Host host = frame.sender();
    long startNs = Math.max(events.nowNs(), readyNs(host));
    long endNs = startNs + Pacer.durationNs(frame.wireBytes(), host.capBitsPerSecond());
    freeNs.set(host.index(), endNs);
    host.countSent(frame);
    propagation.carry(frame, endNs - events.nowNs());
  }

  @Override
  public long readyNs(Host host) {
    return freeNs.get(host.index());
  }
}
