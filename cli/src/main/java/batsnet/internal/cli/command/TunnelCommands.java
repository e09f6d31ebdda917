package batsnet.internal.cli.command;

import batsnet.internal.cli.option.EndHttpOption;
import batsnet.internal.cli.web.Dashboard;
import batsnet.internal.map.Mapped;
import batsnet.internal.warmup.WarmUp;
import batsnet.tunnel.Tunnel;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ExitCode;

/** What {@code send} and {@code receive} do when they are the ends of a tunnel. */
final class TunnelCommands {
  private TunnelCommands() {}

  /**
   * Keeps an end running until a signal comes, and returns the exit status.
   *
   * @param ready the lines that say where it listens
   * @param http where to serve its counts
   */
  @SuppressWarnings("try") // The server has only to stay open.
  static int run(Tunnel tunnel, List<String> ready, EndHttpOption http) {
    Logger log = LoggerFactory.getLogger(TunnelCommands.class);
    try (tunnel;
        Dashboard server = http.serve((Mapped) tunnel, tunnel)) {

      WarmUp.begin(tunnel);
      Signals.awaitStop(() -> ready.forEach(log::info), tunnel.stopped(), tunnel::close);
      // Throws if the tunnel has failed.
      tunnel.stopped().join();
    }
    log.info("stopped");
    return ExitCode.OK;
  }
}
