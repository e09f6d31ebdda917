package batsnet.internal.tunnel.port;

import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.SentStream;
import batsnet.internal.tunnel.TakenStream;
import batsnet.internal.udp.HardwareAddress;
import batsnet.internal.wire.EndpointKey;
import batsnet.tunnel.Peer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens the ports of one end's streams, keeps them up to date, and closes them. */
final class Ports implements AutoCloseable {
  private static final long REFRESH_SECONDS = 1;

  private final NodeThread node;
  private final EndpointKey key;
  private final Consumer<RuntimeException> onFailure;
  private final List<ProgramPort> open = new CopyOnWriteArrayList<>();
  private final Map<String, ListeningPort> listening = new HashMap<>();
  private final ScheduledExecutorService upkeep =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("batsnet-ports", true));

  /** {@code onFailure} is told if a port has failed for good. */
  Ports(NodeThread node, EndpointKey key, Consumer<RuntimeException> onFailure) {
    this.node = node;
    this.key = key;
    this.onFailure = onFailure;
  }

  /** Opens a source's port at once. {@code deadline} holds unless the stream has its own. */
  SentStream forSource(StreamSettings stream, Duration deadline) {
    Program program = stream.program();
    LocalPort.Opener opener;
    String place = "";
    if (program instanceof Program.Udp udp) {
      ListeningPort port =
          keep(new ListeningPort(stream.name(), udp.address(), stream.interfaceName()));
      listening.put(stream.name(), port);
      opener = intake -> start(port, intake);
      place = Peers.name(udp.address());
    } else if (program instanceof Program.Tun tun) {
      TunPort port = keep(new TunPort(tun.device(), onFailure));
      opener = intake -> start(port, intake);
      place = tun.device();
    } else {
      opener = intake -> handlerPort((Program.Handler) program, intake);
    }
    return new SentStream(
        stream.name(),
        Objects.requireNonNullElse(stream.deadline(), deadline),
        identity(place),
        opener);
  }

  /** Fails at once on what a sink could never open. */
  TakenStream forSink(StreamSettings stream) {
    Program program = stream.program();
    LocalPort.Opener opener;
    if (program instanceof Program.Udp udp) {
      DeliveringPort trial = new DeliveringPort(udp.address(), stream.interfaceName(), 0);
      trial.refresh();
      trial.close();
      opener = source -> deliveringPort(udp.address(), stream.interfaceName(), source);
    } else if (program instanceof Program.Tun tun) {
      TunPort port = keep(new TunPort(tun.device(), onFailure));
      IpSwitch sources = new IpSwitch(port::deliver);
      start(port, sources);
      opener = sources;
    } else {
      opener = source -> handlerPort((Program.Handler) program, source);
    }
    return new TakenStream(stream.name(), stream.ordering(), opener);
  }

  /** Where a source's stream listens, if it is of UDP. */
  Optional<InetSocketAddress> addressOf(String stream) {
    return Optional.ofNullable(listening.get(stream)).map(ListeningPort::address);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // refresh() reports its own failures.
  void keepUpToDate() {
    upkeep.scheduleWithFixedDelay(
        this::refresh, REFRESH_SECONDS, REFRESH_SECONDS, TimeUnit.SECONDS);
  }

  /** The node must have stopped. */
  @Override
  public void close() {
    upkeep.shutdownNow();
    open.forEach(LocalPort::close);
  }

  /** No two sources on one host can take their datagrams from the same place. */
  private long identity(String place) {
    String hardware = HardwareAddress.read(Path.of("/")).orElse("");
    return key.contentId(("source " + hardware + " " + place).getBytes(StandardCharsets.UTF_8));
  }

  private <P extends ProgramPort> P keep(P port) {
    open.add(port);
    return port;
  }

  private LocalPort start(ProgramPort port, LocalPort.Intake intake) {
    port.start(datagrams -> node.pass(datagrams, intake));
    return port;
  }

  private LocalPort deliveringPort(
      InetSocketAddress program, @Nullable String interfaceName, LocalPort.Intake source) {
    open.removeIf(each -> each instanceof DeliveringPort port && !port.isOpen());
    DeliveringPort port = keep(new DeliveringPort(program, interfaceName, source.identity()));
    if (program.isUnresolved()) {
      upkeep.execute(port::refresh);
    }
    return start(port, source);
  }

  private LocalPort handlerPort(Program.Handler handler, LocalPort.Intake intake) {
    Peer peer =
        new Peer() {
          @Override
          public String name() {
            return intake.name();
          }

          @Override
          public void send(byte[] datagram) {
            node.send(datagram, intake);
          }
        };
    return datagram -> {
      node.enterHandler();
      handler.datagrams().accept(peer, datagram);
    };
  }

  private void refresh() {
    try {
      open.forEach(ProgramPort::refresh);
    } catch (RuntimeException e) {
      onFailure.accept(e);
    }
  }
}
