package batsnet.internal.cli.command;

import batsnet.internal.http.HttpServer;
import batsnet.internal.transport.Peers;
import batsnet.tunnel.Tunnel;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ExitCode;

/** What {@code send} and {@code receive} do when they are the ends of a tunnel. */
final class TunnelCommands {
  private TunnelCommands() {}

  /**
   * Keeps an end running until a signal comes, and returns the exit status.
   *
   * @param purpose completes the line that says where it listens
   * @param http where to serve its counts
   */
  @SuppressWarnings("try") // The server has only to stay open.
  static int run(Tunnel tunnel, String purpose, @Nullable InetSocketAddress http) {
    Logger log = LoggerFactory.getLogger(TunnelCommands.class);
    try (tunnel;
        HttpServer server = http == null ? null : TunnelServer.start(http, tunnel)) {
      Signals.during(
          () -> {
            // Only now, since whoever reads this line may signal at once.
            log.info(
                "listening on {}, {}", Peers.name(tunnel.localAddress().orElseThrow()), purpose);
            return tunnel.stopped().join();
          },
          tunnel::close);
    }
    log.info("stopped");
    return ExitCode.OK;
  }
}
