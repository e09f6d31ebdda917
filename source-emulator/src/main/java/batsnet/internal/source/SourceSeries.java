package batsnet.internal.source;

import batsnet.internal.code.Codec;
import batsnet.internal.route.Demand;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.job.Call;
import batsnet.internal.source.job.Report;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Role;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A source that sends one input after another, each by a {@link SourceNode} of its own. They share
 * the route and the rate that have been found.
 */
public final class SourceSeries implements Node {
  /** A route counts as idle once it has had nothing to carry for this long. */
  private static final long IDLE_NS = 1_000_000_000;

  private final SourceSettings settings;
  private final EndpointKey key;
  private final Codec codec;
  private final NodeContext context;
  private final Router delegate = new CurrentRouter();
  private @Nullable RoutedFlow flow;
  private volatile @Nullable SourceNode latest;
  private long busyNs;

  public SourceSeries(SourceSettings settings, EndpointKey key, Codec codec, NodeContext context) {
    this.settings = settings;
    this.key = key;
    this.codec = codec;
    this.context = context;
  }

  /** Starts to send an input. The one before must have its report. */
  public CompletableFuture<Report> start(Input input, Call call) {
    flow = flow != null ? flow : new RoutedFlow(input, settings, context);
    var node = new SourceNode(input, call, flow, settings, key, codec, context);
    latest = node;
    return node.done().thenApply(outcome -> node.report());
  }

  /** Gives up the route, so that the source sends nothing at all until it is next started. */
  public void rest() {
    flow = null;
  }

  public void abort(String message) {
    SourceNode node = running();
    if (node != null) {
      node.abort(message);
    }
  }

  /** How much of the latest input the slowest sink has. Any thread may ask. */
  public long arrivedBytes() {
    SourceNode node = latest;
    return node == null ? 0 : node.arrivedBytes();
  }

  @Override
  public Role role() {
    return Role.SOURCE;
  }

  @Override
  public String name() {
    return settings.nodeName();
  }

  @Override
  public List<FlowCounts> flows() {
    SourceNode node = latest;
    return node == null || flow == null ? List.of() : node.flows();
  }

  @Override
  public Router router() {
    return delegate;
  }

  @Override
  public long bitsPerSecond() {
    return settings.bitsPerSecond();
  }

  @Override
  public void receive(Inbound in) {
    SourceNode node = running();
    if (node != null) {
      node.receive(in);
    } else {
      context.drops().count(DropReason.STALE, in.address());
    }
  }

  @Override
  public long advance() {
    SourceNode node = running();
    if (node != null) {
      busyNs = context.nowNs();
      return node.advance();
    }
    if (flow != null && context.nowNs() - busyNs >= IDLE_NS) {
      flow.router.setDemand(Demand.IDLE);
    }
    return Long.MAX_VALUE;
  }

  @Override
  public boolean poll(Outbound out) {
    SourceNode node = running();
    return node != null && node.poll(out);
  }

  private @Nullable SourceNode running() {
    SourceNode node = latest;
    return node == null || node.done().isDone() ? null : node;
  }

  /** Stands for whichever router there is, since a node's must stay the same object. */
  private final class CurrentRouter implements Router {
    @Override
    public void receive(Inbound in) {
      current().receive(in);
    }

    @Override
    public long advance() {
      return current().advance();
    }

    @Override
    public boolean poll(Outbound out) {
      return current().poll(out);
    }

    private Router current() {
      return flow != null ? flow.router : Router.NONE;
    }
  }
}
