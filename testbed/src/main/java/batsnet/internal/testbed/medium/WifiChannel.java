package batsnet.internal.testbed.medium;

import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.Topology;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One 802.11n ad-hoc channel, for which each host's {@link AggregatingRadio} contends. A {@link
 * SignalMap} decides who senses, reads and disturbs whom. What a {@link Graph} adds, such as delay,
 * strikes a frame after the radio has received it, so no retry hides it.
 */
public final class WifiChannel implements Medium {
  /** A signal that is further below the noise than this does nothing at all. */
  private static final double FAINTEST_RATIO = SignalMap.ratioOf(-7);

  private final EventQueue events;
  private final Graph graph;
  private final WifiSettings settings;
  private final SplittableRandom random;
  private final SignalMap signals;
  private final List<AggregatingRadio> radios = new ArrayList<>();
  private final List<Host> hosts = new ArrayList<>();

  public WifiChannel(
      EventQueue events, Graph graph, Topology topology, WifiSettings settings, long seed) {
    this.events = events;
    this.graph = graph;
    this.settings = settings;
    this.random = new SplittableRandom(seed);
    this.signals = settings.signals(topology, random.nextLong());
  }

  /** The ratios between the sites, which may be changed at any time to move a host. */
  public SignalMap signals() {
    return signals;
  }

  /** The mean number of frames in a host's transmissions of data so far. */
  public double framesPerTransmission(Host host) {
    return (double) host.frames() / radios.get(host.index()).dataTransmissions();
  }

  @Override
  public void attach(Host host) {
    hosts.add(host);
    radios.add(new AggregatingRadio(host, this, events, settings, random.split()));
  }

  /** A unicast for an address that no host has is lost, as it is when ARP gets no answer. */
  @Override
  public void send(LinkFrame frame) {
    AggregatingRadio radio = radios.get(frame.sender().index());
    if (!frame.isUnicast()) {
      radio.enqueue(frame, null);
      return;
    }
    for (Host host : hosts) {
      if (frame.isAddressedTo(host)) {
        if (host == frame.sender()) {
          deliver(frame, host);
        } else {
          radio.enqueue(frame, host);
        }
        return;
      }
    }
  }

  /** Lets all radios within reach hear a transmission that starts now. */
  void radiate(Host sender, Ppdu ppdu) {
    long startNs = events.nowNs();
    List<AggregatingRadio> hearers = new ArrayList<>();
    events.after(
        WifiTiming.SENSING_NS,
        () -> {
          for (Host host : hosts) {
            double ratio = host == sender ? 0 : signals.ratio(sender.site(), host.site(), startNs);
            if (ratio >= FAINTEST_RATIO) {
              AggregatingRadio radio = radios.get(host.index());
              hearers.add(radio);
              radio.signalStarts(new SinrReceiver.Signal(ppdu, ratio, startNs));
            }
          }
        });
    events.after(ppdu.durationNs(), () -> hearers.forEach(radio -> radio.signalEnds(ppdu)));
  }

  /** Hands a frame that a host's radio has received to the host. */
  void deliver(LinkFrame frame, Host host) {
    if (frame.isFor(host)) {
      cross(frame, host, () -> frame.arriveAt(host));
    }
  }

  /** The same for a monitor, which gets each retry too, and in no order. */
  void overhear(LinkFrame frame, Host host) {
    cross(frame, host, () -> frame.overhearAt(host));
  }

  private void cross(LinkFrame frame, Host host, Runnable arrival) {
    LinkEmulator.Direction way = graph.between(frame.sender().site(), host.site());
    if (way == null) {
      events.after(0, arrival);
    } else {
      way.carry(events.nowNs(), delayNs -> events.after(delayNs, arrival));
    }
  }
}
