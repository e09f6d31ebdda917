package batsnet.internal.cli.option;

import batsnet.internal.udp.SocketSettings;
import batsnet.sink.ReceiverBuilder;
import io.netty.channel.ChannelHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a relay or a sink listens. */
public final class ListenOptions {
  @Option(
      names = "--listen",
      paramLabel = "[ADDR:]PORT",
      defaultValue = "" + SocketSettings.DEFAULT_PORT,
      converter = Converters.Listen.class,
      description = "Where packets arrive (port ${DEFAULT-VALUE} on every interface).")
  private InetSocketAddress listen;

  @Option(names = "--group", paramLabel = "ADDR", description = "A multicast group to join.")
  private @Nullable InetAddress group;

  @Option(
      names = "--interface",
      paramLabel = "IF",
      description =
          "A radio on which a relay with no --to is found; give it once for each. Otherwise the interface for multicast. It may appear later.")
  private List<String> interfaces = List.of();

  @Option(
      names = "--overhear",
      paramLabel = "IF",
      description =
          "Also take packets that are sent to others, from this Wi-Fi monitor interface. It may appear later. Needs CAP_NET_RAW.")
  private List<String> monitors = List.of();

  public void applyTo(ReceiverBuilder builder) {
    builder.listen(listen);
    if (group != null) {
      builder.group(group);
    }
    interfaces.forEach(builder::networkInterface);
    monitors.forEach(builder::overhear);
  }

  /** Applies a sink's rules of {@link SocketSettings}. */
  public void check() {
    new SocketSettings(resolved(), group, List.of(), null, null);
  }

  /** Applies a relay's. */
  public void check(List<InetSocketAddress> to, int sendPort) {
    SocketSettings.ofRelay(resolved(), group, to, sendPort, interfaces, null);
  }

  public SocketSettings ofRelay(
      List<InetSocketAddress> to, int sendPort, @Nullable ChannelHandler interceptor) {
    return SocketSettings.ofRelay(listen, group, to, sendPort, interfaces, interceptor)
        .withMonitors(monitors);
  }

  /** An address that does not resolve yet is checked as one that does. */
  private InetSocketAddress resolved() {
    return listen.isUnresolved()
        ? new InetSocketAddress(InetAddress.getLoopbackAddress(), listen.getPort())
        : listen;
  }
}
