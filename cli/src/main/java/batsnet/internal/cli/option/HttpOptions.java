package batsnet.internal.cli.option;

import batsnet.internal.cli.web.Dashboard;
import batsnet.internal.cli.web.RelayDetails;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.testbed.LossControls;
import java.net.InetSocketAddress;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a command that can serve its relay over HTTP. */
public final class HttpOptions {
  @Option(
      names = "--http",
      paramLabel = "[ADDR:]PORT",
      converter = Converters.Http.class,
      description =
          "Serve a page, /status and /metrics; on loopback unless ADDR is given. 'batsnet status'"
              + " and 'batsnet set' look on port "
              + Addresses.HTTP_PORT
              + ".")
  private @Nullable InetSocketAddress address;

  @Settings.Secret
  @Settings.Variable
  @Option(
      names = "--http-token",
      paramLabel = "TOKEN",
      converter = Converters.Token.class,
      description =
          "What a client must send to make changes; better given as BATSNET_HTTP_TOKEN. Without"
              + " one, a server beyond loopback is read-only.")
  private @Nullable String token;

  public boolean wanted() {
    return address != null;
  }

  /** Does {@code work}, and meanwhile serves the relay if that was asked for. */
  @SuppressWarnings("try") // The server has only to stay open.
  public <T> T during(MonitoredRelay relay, @Nullable LossControls links, Supplier<T> work) {
    try (Dashboard server =
        address == null
            ? null
            : Dashboard.start(address, token, relay, new RelayDetails(relay, links))) {
      return work.get();
    }
  }
}
