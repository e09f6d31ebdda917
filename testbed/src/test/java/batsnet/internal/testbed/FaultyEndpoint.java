package batsnet.internal.testbed;

import batsnet.internal.testbed.medium.Host;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.HopKey;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** An endpoint that a test can freeze, preempt, slow down, move, or give a clock of its own. */
final class FaultyEndpoint<N extends Node> extends VirtualEndpoint<N> {
  private static final long CLOCK_STEP_NS = 1_000_000_000;

  private final FaultyNetwork network;
  private final long[] jobNs = new long[JobKind.values().length];
  private final long[] workerFreeNs = new long[JobKind.values().length];
  private InetSocketAddress address;
  private long thawNs;
  private long resumeNs;
  private long clockAheadNs;
  private double clockDrift;

  FaultyEndpoint(
      FaultyNetwork network,
      Function<Node, Host> placement,
      HopKey key,
      RandomGenerator secrets,
      Function<NodeContext, N> newNode) {
    super(network, placement, key, secrets, newNode);
    this.network = network;
    this.address = super.address();
  }

  void moveTo(InetSocketAddress address) {
    this.address = address;
  }

  /**
   * Gives a new node a clock of its own: it has been idle for {@code aheadNs} already, and its
   * clock gains {@code drift} seconds a second.
   */
  void skewClock(long aheadNs, double drift) {
    clockDrift = drift;
    // A node would take one long step for a freeze, and not count it.
    while (clockAheadNs < aheadNs) {
      clockAheadNs = Math.min(aheadNs, clockAheadNs + CLOCK_STEP_NS);
      readClock();
    }
  }

  /** Makes each job of a kind take this long. */
  void slowDown(JobKind kind, long durationNs) {
    jobNs[kind.ordinal()] = durationNs;
  }

  /** Stops the process for a while. What arrives meanwhile is lost. */
  void freeze(long durationNs) {
    thawNs = network.nowNs() + durationNs;
  }

  /** Takes the processor away for a moment. What arrives meanwhile waits in the socket. */
  void preempt(long durationNs) {
    resumeNs = network.nowNs() + durationNs;
  }

  @Override
  InetSocketAddress address() {
    return address;
  }

  @Override
  long alarmNs() {
    return Math.max(super.alarmNs(), Math.max(thawNs, resumeNs));
  }

  @Override
  long clockNs() {
    return clockAheadNs + network.nowNs() + (long) (clockDrift * network.nowNs());
  }

  @Override
  public <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then) {
    int i = kind.ordinal();
    workerFreeNs[i] = Math.max(workerFreeNs[i], network.nowNs()) + jobNs[i];
    network.after(
        workerFreeNs[i] - network.nowNs(),
        () -> {
          if (network.runs(this)) {
            tell(node -> then.accept(job.get()));
          }
        });
  }

  @Override
  void receive(Datagram datagram, int wireBytes) {
    if (network.nowNs() < resumeNs) {
      network.after(resumeNs - network.nowNs(), () -> receive(datagram, wireBytes));
    } else if (network.nowNs() >= thawNs) {
      super.receive(datagram, wireBytes);
    }
  }

  @Override
  void overhear(Datagram datagram, int wireBytes) {
    if (network.nowNs() < resumeNs) {
      network.after(resumeNs - network.nowNs(), () -> overhear(datagram, wireBytes));
    } else if (network.nowNs() >= thawNs) {
      super.overhear(datagram, wireBytes);
    }
  }
}
