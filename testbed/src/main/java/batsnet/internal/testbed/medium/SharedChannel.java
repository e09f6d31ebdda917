package batsnet.internal.testbed.medium;

import batsnet.internal.emulation.LinkEmulator;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One 802.11a ad-hoc channel, for which each host's {@link Radio} contends. Hosts with no link
 * between them do not sense each other, and so collide at a host that hears both; {@link
 * Graph#withAllSensed} rules that out. There is no rate adaptation and no aggregation.
 */
public final class SharedChannel implements Medium {
  /**
   * A link that loses this much has a faint signal, which spoils no strong one that it overlaps.
   */
  private static final double FAINT_LOSS = 0.5;

  /**
   * Something on the air.
   *
   * @param frame the data, or null for an acknowledgement
   * @param acknowledged the radio that an acknowledgement is for
   */
  record Transmission(Radio sender, @Nullable LinkFrame frame, @Nullable Radio acknowledged) {}

  private final EventQueue events;
  private final Graph graph;
  private final WifiTiming timing;
  private final int referenceBytes;
  private final SplittableRandom random;
  private final List<Radio> radios = new ArrayList<>();

  /** The links' losses are those of IP packets of {@code referenceBytes}. */
  public SharedChannel(
      EventQueue events, Graph graph, WifiTiming timing, int referenceBytes, long seed) {
    this.events = events;
    this.graph = graph;
    this.timing = timing;
    this.referenceBytes = referenceBytes;
    this.random = new SplittableRandom(seed);
  }

  @Override
  public void attach(Host host) {
    radios.add(new Radio(host, this, events, timing, random.split()));
  }

  @Override
  public void send(LinkFrame frame) {
    radios.get(frame.sender().index()).enqueue(frame);
  }

  /** Lets all radios within reach hear a transmission that starts now. */
  void radiate(Transmission transmission, long durationNs) {
    Host sender = transmission.sender().host();
    List<Radio> hearers = new ArrayList<>();
    events.after(
        WifiTiming.SENSING_NS,
        () -> {
          for (Radio radio : radios) {
            LinkEmulator.Direction way = graph.between(sender.site(), radio.host().site());
            boolean beside = radio.host().site() == sender.site();
            if (radio != transmission.sender() && (way != null || beside)) {
              hearers.add(radio);
              radio.signalStarts(
                  transmission, way == null || way.lossAt(events.nowNs()) < FAINT_LOSS);
            }
          }
        });
    events.after(durationNs, () -> hearers.forEach(radio -> radio.signalEnds(transmission)));
  }

  /**
   * Draws whether a frame that met no collision survives the link to a host, and delivers it there
   * if it is {@code wanted}.
   */
  boolean cross(LinkFrame frame, Host host, boolean wanted) {
    LinkEmulator.Direction way = graph.between(frame.sender().site(), host.site());
    if (way == null) {
      return host.site() == frame.sender().site();
    }
    double length =
        (double) (frame.wireBytes() + WifiTiming.FRAMING_BYTES)
            / (referenceBytes + WifiTiming.FRAMING_BYTES);
    boolean[] survives = {false};
    way.carry(
        events.nowNs(),
        length,
        delayNs -> {
          survives[0] = true;
          if (wanted) {
            events.after(delayNs, () -> frame.arriveAt(host));
          }
        });
    return survives[0];
  }
}
