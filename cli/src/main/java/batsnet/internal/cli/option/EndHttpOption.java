package batsnet.internal.cli.option;

import batsnet.internal.cli.web.Dashboard;
import batsnet.internal.cli.web.Details;
import batsnet.internal.cli.web.TunnelDetails;
import batsnet.internal.map.Mapped;
import batsnet.tunnel.Tunnel;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option by which a source or a sink serves its page. Nothing can be changed through that. */
public final class EndHttpOption {
  @Settings.NoVariable
  @Option(
      names = "--http",
      paramLabel = "[ADDR:]PORT",
      converter = Converters.Http.class,
      description =
          "Serve a page, /status and /metrics; on loopback unless ADDR is given. BATSNET_HTTP,"
              + " which is a relay's address, does not set this.")
  private @Nullable InetSocketAddress address;

  /**
   * Starts to serve, if that was asked for. {@code tunnel} is null for a node that has only files.
   */
  public @Nullable Dashboard serve(Mapped node, @Nullable Tunnel tunnel) {
    return address == null
        ? null
        : Dashboard.start(
            address, null, node, tunnel == null ? Details.NONE : new TunnelDetails(tunnel));
  }
}
