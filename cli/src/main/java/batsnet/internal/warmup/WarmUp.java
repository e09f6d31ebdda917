package batsnet.internal.warmup;

import batsnet.tunnel.Tunnel;
import batsnet.tunnel.TunnelStatus;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Runs a flow in memory while a node waits for its first real one. The JVM would otherwise compile
 * the protocol during the real one, which halves a fast line's rate for a second, and cuts a
 * video's first key frame short.
 */
public final class WarmUp {
  /** A tunnel with fewer packets has carried only pings and telemetry, and is still cold. */
  private static final int BUSY_PACKETS = 200;

  private static final String THREAD = "batsnet-warm-up";

  private WarmUp() {}

  /** Runs both kinds of flow to their ends, and returns then. */
  public static void run() {
    new MemoryTransfer().runUnless(() -> false);
    runStream();
  }

  /** Runs a stream to its end, and returns how many datagrams that was. */
  public static int runStream() {
    return new MemoryTunnel().runUnless(() -> false);
  }

  /** Runs a transfer on a thread of its own, and gives up as soon as the node is {@code busy}. */
  public static void begin(BooleanSupplier busy) {
    inBackground(() -> new MemoryTransfer().runUnless(busy));
  }

  /** The same for an end of a tunnel, with a stream. */
  public static void begin(Tunnel end) {
    inBackground(() -> stream(() -> datagramsOf(end.status())));
  }

  /** The same for a relay, with both. {@code packets} is how many it has received. */
  public static void beginRelay(LongSupplier packets) {
    inBackground(
        () -> {
          new MemoryTransfer().runUnless(() -> packets.getAsLong() > 0);
          stream(packets);
        });
  }

  /** Whether the caller is a node in memory, whose log would only mislead. */
  public static boolean isCaller() {
    return Thread.currentThread().getName().equals(THREAD);
  }

  private static long datagramsOf(TunnelStatus end) {
    return end.offered() + end.delivered();
  }

  private static void stream(LongSupplier packets) {
    BooleanSupplier busy = () -> packets.getAsLong() > BUSY_PACKETS;
    if (!busy.getAsBoolean()) {
      new MemoryTunnel().runUnless(busy);
    }
  }

  private static void inBackground(Runnable flows) {
    Thread thread = new Thread(flows, THREAD);
    thread.setDaemon(true);
    // Asking a node that has stopped may throw. That is harmless, as nothing needs the result.
    thread.setUncaughtExceptionHandler((unused, e) -> {});
    thread.start();
  }
}
