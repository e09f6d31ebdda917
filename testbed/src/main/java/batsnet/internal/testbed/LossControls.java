package batsnet.internal.testbed;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.Topology;
import batsnet.internal.text.Names;
import batsnet.internal.text.Printable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;

/** The testbed's links, which the page's sliders move. Any thread may use it. */
public final class LossControls {
  /** One link and its true loss, which is the same both ways. */
  public record EmulatedLink(String from, String to, double loss) {
    /** What {@link #set} calls it, such as "relay1-sink". */
    public String name() {
      return from + "-" + to;
    }
  }

  private record Sites(int near, int far, LinkEmulator.Direction direction) {}

  private final LinkEmulator emulator;
  private final Topology topology;
  private final LongSupplier elapsedNs;
  private final List<Sites> links = new ArrayList<>();
  private volatile boolean moved;

  public LossControls(LinkEmulator emulator, Topology topology, LongSupplier elapsedNs) {
    this.emulator = emulator;
    this.topology = topology;
    this.elapsedNs = elapsedNs;
    // Sinks send each other nothing.
    for (int near = 0; near < topology.sinkSite(0); near++) {
      for (int far = near + 1; far < topology.sites(); far++) {
        LinkEmulator.Direction direction = emulator.between(near, far);
        if (direction != null) {
          links.add(new Sites(near, far, direction));
        }
      }
    }
  }

  /** The true loss on the first link of each kind. */
  public PerLink loss() {
    return emulator.loss(elapsedNs.getAsLong());
  }

  public List<EmulatedLink> links() {
    return links.stream().map(this::describe).toList();
  }

  /**
   * Fixes the loss rates of links, each called by its {@linkplain EmulatedLink#name name}, or of
   * all of a kind: sr, rd or sd.
   *
   * @throws BadInputException if a name is unknown, and then changes nothing
   */
  public void set(Map<String, Double> losses) {
    Map<String, DoubleConsumer> setters = new LinkedHashMap<>();
    for (Link kind : Link.values()) {
      setters.put(kind.toString(), loss -> emulator.setLoss(kind, loss));
    }
    links.forEach(
        link ->
            setters.put(
                describe(link).name(), loss -> emulator.setLoss(link.near, link.far, loss)));
    List<Runnable> changes = new ArrayList<>();
    losses.forEach(
        (typed, loss) -> {
          DoubleConsumer setter =
              Names.match(typed, setters.keySet())
                  .map(setters::get)
                  .orElseThrow(
                      () ->
                          new BadInputException(
                              "unknown link "
                                  + Printable.quoted(typed)
                                  + "; use "
                                  + String.join(", ", setters.keySet())));
          changes.add(() -> setter.accept(loss));
        });
    changes.forEach(Runnable::run);
    moved |= !changes.isEmpty();
  }

  boolean wereMoved() {
    return moved;
  }

  private EmulatedLink describe(Sites link) {
    return new EmulatedLink(
        topology.nameOf(link.near),
        topology.nameOf(link.far),
        link.direction.lossAt(elapsedNs.getAsLong()));
  }
}
