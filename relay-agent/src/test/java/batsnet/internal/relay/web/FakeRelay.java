package batsnet.internal.relay.web;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.map.Mapper;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.relay.RelaySettings;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A relay that moves no packets, and whose every figure is different, so that a mix-up shows. */
final class FakeRelay implements MonitoredRelay {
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
  public RelaySnapshot status() {
    if (stopped.isDone()) {
      throw new IllegalStateException("closed");
    }
    return new RelaySnapshot(
        settings,
        2,
        OptionalInt.of(3),
        Math.min(settings.rate(), 6_000_000),
        settings.objective(),
        RateLimit.LINK,
        new PerLink(0.1, 0.2, 0.8),
        new PerLink(0, 1.25, 5),
        Set.of(Link.RD, Link.SD),
        Set.of(Link.SD),
        1.5,
        List.of(0.0, 2.5, 4.0),
        3.5,
        7,
        true,
        2,
        List.of(),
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
  public <T> T askMapper(Function<Mapper, T> question) {
    throw new IllegalStateException();
  }

  @Override
  public void close() {
    stopped.complete(null);
  }
}
