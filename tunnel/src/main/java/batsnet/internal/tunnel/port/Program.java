package batsnet.internal.tunnel.port;

import batsnet.internal.jni.TunDevice;
import batsnet.tunnel.Peer;
import java.net.InetSocketAddress;
import java.util.function.BiConsumer;

/** What is at one end of a stream. */
public sealed interface Program {
  /** A program with a UDP socket. */
  record Udp(InetSocketAddress address) implements Program {}

  /** The host's network stack, behind a TUN device. */
  record Tun(String device) implements Program {
    public Tun {
      TunDevice.checkName(device);
    }
  }

  /** Code in this process. */
  record Handler(BiConsumer<Peer, byte[]> datagrams) implements Program {}
}
