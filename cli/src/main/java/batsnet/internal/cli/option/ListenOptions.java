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
      description = "The interface for multicast; it may appear later.")
  private @Nullable String interfaceName;

  public void applyTo(ReceiverBuilder builder) {
    builder.listen(listen);
    if (group != null) {
      builder.group(group);
    }
    if (interfaceName != null) {
      builder.networkInterface(interfaceName);
    }
  }

  /** Applies the rules of {@link SocketSettings}, also to an address that does not resolve yet. */
  public void check(List<InetSocketAddress> to, int sendPort) {
    InetSocketAddress local =
        listen.isUnresolved()
            ? new InetSocketAddress(InetAddress.getLoopbackAddress(), listen.getPort())
            : listen;
    new SocketSettings(local, group, to, sendPort, interfaceName, null);
  }

  public SocketSettings sockets(List<InetSocketAddress> to, @Nullable ChannelHandler interceptor) {
    return new SocketSettings(listen, group, to, interfaceName, interceptor);
  }
}
