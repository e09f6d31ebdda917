package batsnet.internal.testbed;

import batsnet.internal.emulation.Topology;
import batsnet.internal.source.SourceSeries;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.job.Call;
import batsnet.internal.source.job.Carrier;
import batsnet.internal.source.job.Job;
import batsnet.internal.source.job.Report;
import batsnet.internal.transport.Peers;
import batsnet.source.Sent;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A source that runs a {@link Job} in virtual time, on the test's own thread. */
final class TestSource implements Carrier {
  /** Thrown through a job whose source has been killed. */
  static final class Killed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  static final int PAYLOAD_BYTES =
      SourceSettings.payloadBytes(TestNetwork.MTU, Peers.IPV4_AND_UDP_BYTES, 16);

  BooleanSupplier killedWhen = () -> false;
  BooleanSupplier cancelledWhen = () -> false;

  /** Runs after each transfer, before the job hears of it. */
  Consumer<Input> afterEach = input -> {};

  private final TestNetwork net;
  private final SourceSettings settings;
  private final FaultyEndpoint<SourceSeries> endpoint;

  TestSource(TestNetwork net, String name, String... toNodes) {
    this(net, TestNetwork.RATE, name, toNodes);
  }

  TestSource(TestNetwork net, long rate, String name, String... toNodes) {
    this.net = net;
    settings =
        new SourceSettings(16, TestNetwork.MTU, PAYLOAD_BYTES, rate, TestNetwork.TIMEOUT, 1)
            .named(name, List.of(toNodes));
    endpoint =
        net.startAt(
            Topology.SOURCE_SITE,
            context -> new SourceSeries(settings, net.key, TestNetwork.CODEC, context));
  }

  /** Runs a job to its end, and then takes the source away. */
  Sent run(Job job) throws IOException {
    try (job) {
      return job.run(this);
    } finally {
      net.network.kill(endpoint);
    }
  }

  @Override
  public Report carry(Input input, Call call) {
    List<CompletableFuture<Report>> started = new ArrayList<>();
    endpoint.tell(source -> started.add(source.start(input, call)));
    net.runUntil(() -> started.get(0).isDone() || killedWhen.getAsBoolean());
    if (!started.get(0).isDone()) {
      throw new Killed();
    }
    afterEach.accept(input);
    return started.get(0).join();
  }

  @Override
  public void rest(Duration time) {
    endpoint.tell(SourceSeries::rest);
    net.run(time.toNanos());
  }

  @Override
  public boolean isCancelled() {
    return cancelledWhen.getAsBoolean();
  }

  @Override
  public boolean areEnough(List<String> sinks) {
    return settings.areEnough(sinks);
  }
}
