package batsnet.internal.testbed;

import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.relay.UdpRelay;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;

/**
 * What lies between the ends of a testbed, whether they send a file or a tunnel: the emulated links
 * and the relays.
 */
public final class LoopbackNetwork {
  final EndpointKey key = EndpointKey.throwaway(new SecureRandom());
  final Wiring wiring;
  final LinkEmulator emulator;

  /** In the order of their hops. */
  final List<UdpRelay> relays = new ArrayList<>();

  private final Scenario scenario;

  private final LossControls lossControls;
  private volatile long startNs;

  LoopbackNetwork(Scenario scenario) {
    this.scenario = scenario;
    emulator = new LinkEmulator(scenario.links(), scenario.topology(), scenario.seed());
    wiring = Wiring.of(scenario, emulator);
    lossControls =
        new LossControls(emulator, scenario.topology(), () -> System.nanoTime() - startNs);
  }

  /** Comes after the sinks have started, and before the source. */
  void startRelays() {
    for (int hop = scenario.topology().relays(); hop >= Hop.FIRST_RELAY; hop--) {
      relays.add(
          0,
          new UdpRelay(
              wiring.sockets(hop),
              key.hopKey(),
              scenario.topology().nameOf(hop),
              hop,
              scenario.relay()));
      wiring.listensAt(hop, relays.get(0).localAddress());
    }
    startNs = System.nanoTime();
  }

  public MonitoredRelay firstRelay() {
    return relays.get(0);
  }

  public LossControls lossControls() {
    return lossControls;
  }

  /** Whether the losses or the rate are no longer those of the scenario. */
  boolean wasChangedByHand() {
    return lossControls.wereMoved()
        || firstRelay().status().settings().rate() != scenario.relay().rate();
  }

  /** Stops the relays and the links. */
  void close() {
    relays.forEach(UdpRelay::close);
    wiring.close();
  }
}
