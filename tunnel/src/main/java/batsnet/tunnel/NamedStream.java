package batsnet.tunnel;

import batsnet.internal.tunnel.port.Program;
import batsnet.internal.tunnel.port.StreamSettings;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.BiConsumer;

/**
 * One of up to 16 streams of a tunnel, and where it enters or leaves. What a source sends under a
 * name comes out at a sink's stream of that name, and nowhere else.
 *
 * <p>A name has up to 16 letters, digits, - and _. The empty name is that of a tunnel which is
 * started with no list of streams. A value that cannot be used is refused with {@link
 * BadInputException}. Objects are immutable. Later releases may add methods, so do not implement
 * this.
 */
public interface NamedStream {
  /**
   * A source takes what programs send to this address, or to this multicast group. A sink delivers
   * there, from a port of its own for each source.
   */
  static NamedStream udp(String name, InetSocketAddress address) {
    return StreamSettings.of(name, new Program.Udp(address));
  }

  /** IP packets, through a TUN device of Linux. The device is made if it is absent. */
  static NamedStream tun(String name, String device) {
    return StreamSettings.of(name, new Program.Tun(device));
  }

  /**
   * {@code datagrams} gets what comes out, and whom it is from. It runs on the tunnel's own thread,
   * and must not block.
   */
  static NamedStream handler(String name, BiConsumer<Peer, byte[]> datagrams) {
    return StreamSettings.of(name, new Program.Handler(datagrams));
  }

  /** For a source: with a deadline of its own, 5 ms to 10 s, in place of the builder's. */
  NamedStream withDeadline(Duration deadline);

  /**
   * For UDP: with the interface on which a source joins its group or waits for its address, or by
   * which a sink sends multicast and 255.255.255.255. It need not be up yet.
   */
  NamedStream withInterface(String name);

  /**
   * For a sink: delivers each datagram as soon as it is known, without waiting for earlier ones.
   */
  NamedStream unordered();
}
