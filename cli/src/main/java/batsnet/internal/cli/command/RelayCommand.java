package batsnet.internal.cli.command;

import static java.util.stream.Collectors.joining;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.EmulationOptions;
import batsnet.internal.cli.option.HttpOptions;
import batsnet.internal.cli.option.KeyOptions;
import batsnet.internal.cli.option.ListenOptions;
import batsnet.internal.cli.option.NodeNameOption;
import batsnet.internal.cli.option.PolicyOptions;
import batsnet.internal.cli.option.PortOption;
import batsnet.internal.cli.option.RateOption;
import batsnet.internal.cli.option.RecordOptions;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.UdpRelay;
import batsnet.internal.transport.Peers;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.Sockets;
import batsnet.internal.warmup.WarmUp;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "relay",
    customSynopsis = "batsnet relay --interface IF|--to HOST --key FILE [OPTIONS]",
    description = "Recode what sources send, and pass it on toward the sinks.",
    footer = {
      "",
      "Examples:",
      "  batsnet relay --interface wlan0 --key relay.key --http 7780",
      "  batsnet relay --hop 2 --to 10.0.0.255 --key relay.key"
    })
public final class RelayCommand implements Callable<Integer>, Settings.Checkable {
  @Option(
      names = "--to",
      paramLabel = "HOST[:PORT]",
      converter = Converters.LaterPeer.class,
      description =
          "The sink or the next relay, or a broadcast or multicast address that they hear. Without it, each source tells the relay where its flow goes.")
  private List<InetSocketAddress> to = List.of();

  @Option(
      names = "--hop",
      paramLabel = "N",
      defaultValue = "1",
      converter = Converters.RelayHop.class,
      description =
          "With --to, this relay's place in a chain, from 1 to 8, counted from the source (${DEFAULT-VALUE}).")
  private int hop;

  @Mixin private NodeNameOption nodeName;
  @Spec private CommandSpec command;
  @Mixin private RateOption rate;
  @Mixin private KeyOptions keys;
  @Mixin private ListenOptions listen;
  @Mixin private PortOption port;
  @Mixin private PolicyOptions policy;
  @Mixin private HttpOptions http;
  @Mixin private RecordOptions recording;
  @Mixin private EmulationOptions emulation;
  @Mixin Settings settings;

  @Override
  public void check(Consumer<BadInputException> unready) {
    listen.check(to, port.value());
    emulation.check(unready);
    keys.check(Role.RELAY, unready);
  }

  @Override
  public Integer call() {
    RelaySettings initial = policy.atRate(rate.bitsPerSecond());
    var sockets = listen.ofRelay(to, port.value(), emulation.handler(Role.RELAY));
    if (to.isEmpty()) {
      IgnoredOptions.warn(command, "a relay with --to", "--hop");
    }
    try (UdpRelay relay =
        new UdpRelay(sockets, keys.hopKey(), nodeName.value(Role.RELAY), hop, initial)) {
      // The relay stays open until the server, which asks it questions, has closed.
      CompletableFuture<Void> end = relay.stopped().copy();
      Signals.during(
          () -> {
            announce(relay, sockets, initial);
            WarmUp.beginRelay(() -> relay.status().packetsReceived());
            return recording.during(relay, () -> http.during(relay, null, end::join));
          },
          () -> end.complete(null));
    }
    LoggerFactory.getLogger(RelayCommand.class).info("stopped");
    return ExitCode.OK;
  }

  private void announce(UdpRelay relay, SocketSettings sockets, RelaySettings initial) {
    LoggerFactory.getLogger(RelayCommand.class)
        .info(
            "relaying from {} {}: node {}, {}{}, kernel {}, {}",
            Peers.name(relay.localAddress()),
            to.isEmpty()
                ? "on " + String.join(" and ", sockets.radios())
                : "to " + to.stream().map(Peers::name).collect(joining(" and ")),
            relay.nodeName(),
            to.isEmpty() ? "" : "hop " + hop + ", ",
            initial,
            Kernels.best().name(),
            Sockets.transport());
  }
}
