package batsnet.internal.warmup;

import batsnet.internal.gf.Kernels;
import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.end.TunnelSink;
import batsnet.internal.tunnel.end.TunnelSource;
import java.util.function.BooleanSupplier;

/** One stream along a {@link MemoryPath}, in bursts like a video's. */
final class MemoryTunnel {
  /** The quick compiler takes a method once it has run 200 times. */
  static final int DATAGRAMS = 600;

  private static final int BURST = 8;
  private static final int DATAGRAM_BYTES = 1000;
  private static final int MAX_STEPS = 1000;

  private final MemoryPath path = new MemoryPath(LocalHost.UNSHARED);
  private final TunnelSource source;
  private int delivered;

  MemoryTunnel() {
    var settings =
        new TunnelSettings(
            TunnelSettings.DEFAULT_DEADLINE,
            MemoryPath.MTU - Peers.IPV6_AND_UDP_BYTES,
            MemoryPath.BITS_PER_SECOND);
    LocalPort.Opener counting = any -> datagram -> delivered++;
    source =
        path.add(
            context -> new TunnelSource(settings, counting, path.key, Kernels.best(), context));
    path.addRelay();
    path.add(
        context -> new TunnelSink(Ordering.ORDERED, counting, path.key, Kernels.best(), context));
  }

  /** Returns how many datagrams were delivered before the stream ended or was called off. */
  int runUnless(BooleanSupplier calledOff) {
    for (int step = 0;
        step < MAX_STEPS && delivered < DATAGRAMS && !calledOff.getAsBoolean();
        step++) {
      for (int i = 0; i < BURST; i++) {
        source.offer(new byte[DATAGRAM_BYTES], 0);
      }
      path.step();
    }
    return delivered;
  }
}
