package batsnet.internal.cli;

import batsnet.internal.link.Air;
import batsnet.internal.udp.Wiring;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a relay or a sink listens. */
final class ListenOptions {
  @Option(
      names = "--listen",
      paramLabel = "[ADDR:]PORT",
      defaultValue = "" + Wiring.DEFAULT_PORT,
      converter = Converters.Listen.class,
      description = "Where packets arrive (port ${DEFAULT-VALUE} on every interface).")
  private InetSocketAddress listen;

  @Option(names = "--group", paramLabel = "ADDR", description = "A multicast group to join.")
  private @Nullable InetAddress group;

  @Option(
      names = "--interface",
      paramLabel = "IF",
      description = "The interface for multicast; it may appear later.")
  private @Nullable String interfaceName;

  Wiring wiring(List<InetSocketAddress> to, @Nullable Air air) {
    return new Wiring(listen, group, to, interfaceName, air);
  }
}
