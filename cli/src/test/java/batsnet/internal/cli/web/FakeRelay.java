package batsnet.internal.cli.web;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.gf.Kernels;
import batsnet.internal.map.Mapper;
import batsnet.internal.relay.FlowSnapshot;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.NodeContext;
import batsnet.relay.RelaySettings;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A relay that moves no packets, and whose every figure is different, so that a mix-up shows. */
final class FakeRelay implements MonitoredRelay {
  volatile RelaySettings settings = RelaySettings.atRate(10_000_000);
  volatile boolean reportsStale = true;
  volatile long deliveredBytes = 5000;
  volatile List<FlowSnapshot> flows = List.of();
  volatile Set<Link> measured = Set.of(Link.RD, Link.SD);

  private final NodeContext context = new NodeContext(new SplittableRandom(1), null, 0);
  private final Mapper mapper;
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();

  FakeRelay(String name) {
    mapper = new Mapper(new RelayNode(settings, 2, name, Kernels.best(), context), context);
    context.drops().count(DropReason.REPLAYED, 9, "");
  }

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
        0,
        List.of(),
        Math.min(settings.rate(), 6_000_000),
        settings.objective(),
        RateLimit.LINK,
        new PerLink(0.1, 0.2, 0.8),
        new PerLink(0, 1.25, 5),
        measured,
        Set.of(Link.SD),
        1.5,
        List.of(0.0, 2.5, 4.0),
        3.5,
        7,
        reportsStale,
        2,
        flows,
        300,
        400,
        deliveredBytes,
        deliveredBytes,
        8e6,
        Map.of("wrong_key", 9L));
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
    status();
    return question.apply(mapper);
  }

  @Override
  public void close() {
    stopped.complete(null);
  }
}
