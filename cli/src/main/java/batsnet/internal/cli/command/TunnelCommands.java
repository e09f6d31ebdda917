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
      String local = Peers.name(tunnel.localAddress().orElseThrow());
      Signals.awaitStop(
          () -> log.info("listening on {}, {}", local, purpose), tunnel.stopped(), tunnel::close);
      // Throws if the tunnel has failed.
      tunnel.stopped().join();
    }
    log.info("stopped");
    return ExitCode.OK;
  }
}
