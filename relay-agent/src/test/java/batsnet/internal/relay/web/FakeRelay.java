package batsnet.internal.relay.web;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.core.RateLimit;
import batsnet.relay.FlowStatus;
import batsnet.relay.Relay;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** A relay that moves no packets, and whose every figure is different, so that a mix-up shows. */
final class FakeRelay implements Relay {
  private record Figures(
      RelaySettings settings,
      PerLink measuredLoss,
      PerLink measuredBurst,
      double omega,
      List<Double> t,
      double tAvg,
      long replans,
      boolean reportsStale,
      int transfers,
      long packetsReceived,
      long packetsSent,
      long deliveredBytes,
      double capacityBitsPerSecond,
      Map<String, Long> dropped)
      implements RelayStatus {
    @Override
    public int hop() {
      return 2;
    }

    @Override
    public List<FlowStatus> flows() {
      return List.of();
    }

    @Override
    public OptionalInt nextHop() {
      return OptionalInt.of(3);
    }

    @Override
    public long rate() {
      return Math.min(settings.rate(), 6_000_000);
    }

    @Override
    public Objective objective() {
      return settings.objective();
    }

    @Override
    public RateLimit limit() {
      return RateLimit.LINK;
    }

    @Override
    public boolean isMeasured(Link link) {
      return link != Link.SR;
    }

    @Override
    public boolean isBursty(Link link) {
      return link == Link.SD;
    }
  }

  volatile RelaySettings settings = RelaySettings.atRate(10_000_000);
  volatile long deliveredBytes = 5000;
  volatile Map<String, Long> dropped = Map.of("wrong_key", 9L);
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();

  @Override
  public InetSocketAddress localAddress() {
    return new InetSocketAddress("10.0.0.2", 7700);
  }

  @Override
  public List<InetSocketAddress> destinations() {
    return List.of(new InetSocketAddress("fd00::3", 7701));
  }

  @Override
  public RelayStatus status() {
    if (stopped.isDone()) {
      throw new IllegalStateException("closed");
    }
    return new Figures(
        settings,
        new PerLink(0.1, 0.2, 0.8),
        new PerLink(0, 1.25, 5),
        1.5,
        List.of(0.0, 2.5, 4.0),
        3.5,
        7,
        true,
        2,
        300,
        400,
        deliveredBytes,
        8e6,
        dropped);
  }

  @Override
  public synchronized void change(UnaryOperator<RelaySettings> change) {
    settings = change.apply(status().settings());
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return stopped;
  }

  @Override
  public void close() {
    stopped.complete(null);
  }
}
