package batsnet.internal.source;

import batsnet.core.TransferException;
import batsnet.internal.code.Codec;
import batsnet.internal.gf.Kernels;
import batsnet.internal.map.Mapped;
import batsnet.internal.map.Mapper;
import batsnet.internal.source.input.Input;
import batsnet.internal.text.SafeName;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.Supervisor;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.source.Sender;
import batsnet.source.Sent;
import batsnet.source.SinkResult;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@link SourceNode} on UDP sockets. */
final class UdpSender implements Sender, Mapped {
  private static final Logger LOG = LoggerFactory.getLogger(UdpSender.class);

  private record Confirmed(
      long bytes,
      long files,
      long unreadable,
      long skipped,
      long resumedBytes,
      List<SinkResult> sinks,
      List<String> path,
      Duration duration)
      implements Sent {}

  private final Input input;
  private final UdpEndpoint<SourceNode> endpoint;
  private final SourceNode node;
  private final CompletableFuture<Void> cancelled = new CompletableFuture<>();
  private final Supervisor<Sent> supervisor;

  private UdpSender(Input input, UdpEndpoint<SourceNode> endpoint) {
    this.input = input;
    this.endpoint = endpoint;
    node = endpoint.ask(itself -> itself);
    supervisor = new Supervisor<>(this::run);
  }

  /** Opens the sockets and starts. The input is closed at the end, or at once if this throws. */
  static Sender start(
      Input input, SocketSettings sockets, EndpointKey key, SourceSettings settings) {
    if (settings.isImpatient()) {
      LOG.warn(
          "few packets fit into --timeout at this rate; on a lossy link, raise it at both ends");
    }
    try {
      Codec codec = new Codec(Kernels.best());
      return new UdpSender(
          input,
          UdpEndpoint.start(
              sockets,
              key.hopKey(),
              settings.mtu(),
              context -> new SourceNode(input, settings, key, codec, context)));
    } catch (RuntimeException e) {
      close(input);
      throw e;
    }
  }

  @Override
  public String name() {
    return SafeName.of(input.name());
  }

  @Override
  public OptionalLong totalBytes() {
    return input.size() == Input.UNKNOWN_SIZE
        ? OptionalLong.empty()
        : OptionalLong.of(input.size());
  }

  @Override
  public long deliveredBytes() {
    return node.arrivedBytes();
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
      endpoint.await(CompletableFuture.anyOf(node.done(), cancelled));
      if (!node.done().isDone()) {
        endpoint.tell(source -> source.abort("interrupted"));
      }
      SourceNode.Outcome outcome = endpoint.await(node.done());
      if (outcome instanceof SourceNode.Failed failed) {
        throw failed.toException();
      }
      long bytes = ((SourceNode.Delivered) outcome).bytes();
      Input.Totals totals = input.totals().orElse(new Input.Totals(1, bytes, 0, 0));
      return endpoint.ask(
          source ->
              new Confirmed(
                  totals.bytes(),
                  totals.files(),
                  totals.unreadable(),
                  totals.skipped(),
                  Math.min(totals.bytes(), source.resumedBytes()),
                  source.results(),
                  source.router().relayNames(),
                  Duration.ofNanos(source.durationNs())));
    } finally {
      close(input);
    }
  }

  /** The input was only read, so a failure to close it changes no result. */
  private static void close(Input input) {
    try {
      input.close();
    } catch (IOException e) {
      LOG.debug("cannot close {}", input.name(), e);
    }
  }
}
