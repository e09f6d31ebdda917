package batsnet.internal.source;

import batsnet.core.TransferException;
import batsnet.internal.code.Codec;
import batsnet.internal.gf.Kernels;
import batsnet.internal.map.Mapped;
import batsnet.internal.map.Mapper;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.job.Call;
import batsnet.internal.source.job.Carrier;
import batsnet.internal.source.job.Job;
import batsnet.internal.source.job.Report;
import batsnet.internal.text.SafeName;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.Supervisor;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.source.Sender;
import batsnet.source.Sent;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link Job} and its {@link SourceSeries} on UDP sockets. */
final class UdpSender implements Sender, Mapped {
  private static final Logger LOG = LoggerFactory.getLogger(UdpSender.class);

  private final Job job;
  private final SourceSettings settings;
  private final UdpEndpoint<SourceSeries> endpoint;
  private final SourceSeries node;
  private final CompletableFuture<Void> cancelled = new CompletableFuture<>();
  private final Supervisor<Sent> supervisor;

  private UdpSender(Job job, SourceSettings settings, UdpEndpoint<SourceSeries> endpoint) {
    this.job = job;
    this.settings = settings;
    this.endpoint = endpoint;
    node = endpoint.ask(itself -> itself);
    supervisor = new Supervisor<>(this::run);
  }

  /** Opens the sockets and starts. The job is closed at the end, or at once if this throws. */
  static Sender start(Job job, SocketSettings sockets, EndpointKey key, SourceSettings settings) {
    if (settings.isImpatient()) {
      LOG.warn(
          "few packets fit into --timeout at this rate; on a lossy link, raise it at both ends");
    }
    try {
      Codec codec = new Codec(Kernels.best());
      return new UdpSender(
          job,
          settings,
          UdpEndpoint.start(
              sockets,
              key.hopKey(),
              settings.mtu(),
              context -> new SourceSeries(settings, key, codec, context)));
    } catch (RuntimeException e) {
      close(job);
      throw e;
    }
  }

  @Override
  public String name() {
    return SafeName.of(job.name());
  }

  @Override
  public OptionalLong totalBytes() {
    return job.totalBytes();
  }

  @Override
  public long deliveredBytes() {
    return job.deliveredBytes(node.arrivedBytes());
  }

  @Override
  public CompletableFuture<Sent> stopped() {
    return supervisor.stopped();
  }

  @Override
  public Sent await() throws TransferException, InterruptedException {
    return supervisor.await();
  }

  @Override
  public <T> T askMapper(Function<Mapper, T> question) {
    return endpoint.askMapper(question);
  }

  @Override
  public void cancel() {
    cancelled.complete(null);
  }

  @Override
  public void close() {
    cancel();
    supervisor.join();
  }

  private Sent run() throws TransferException {
    try (endpoint) {
      return job.run(new OverUdp());
    } finally {
      close(job);
    }
  }

  /** The input was only read, so a failure to close it changes no result. */
  private static void close(Job job) {
    try {
      job.close();
    } catch (IOException e) {
      LOG.debug("cannot close {}", job.name(), e);
    }
  }

  private final class OverUdp implements Carrier {
    @Override
    public Report carry(Input input, Call call) {
      CompletableFuture<Report> report = endpoint.ask(source -> source.start(input, call));
      endpoint.await(CompletableFuture.anyOf(report, cancelled));
      if (!report.isDone()) {
        endpoint.tell(source -> source.abort("interrupted"));
      }
      return endpoint.await(report);
    }

    @Override
    public void rest(Duration time) {
      endpoint.tell(SourceSeries::rest);
      var over =
          new CompletableFuture<Boolean>()
              .completeOnTimeout(true, time.toNanos(), TimeUnit.NANOSECONDS);
      endpoint.await(CompletableFuture.anyOf(over, cancelled));
    }

    @Override
    public boolean isCancelled() {
      return cancelled.isDone();
    }

    @Override
    public boolean areEnough(List<String> sinks) {
      return settings.areEnough(sinks);
    }
  }
}
