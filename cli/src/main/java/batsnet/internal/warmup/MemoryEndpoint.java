package batsnet.internal.warmup;

import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Radio;
import batsnet.internal.transport.RadioHost;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Packet;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Drives one node of a {@link MemoryTransfer}. Its address is only a name, and is never bound. */
final class MemoryEndpoint {
  private static final Radio RADIO = new Radio(new InetSocketAddress(0), Limits.MAX_MTU);

  /** The nodes find their route, so that the code for that is compiled too. */
  static final LocalHost HOST = new RadioHost(List.of(RADIO), false);

  private final Endpoint<?> endpoint;
  private final JobQueue jobs;
  private final InetSocketAddress address;
  private final int mtu;

  MemoryEndpoint(Endpoint<?> endpoint, JobQueue jobs, int port, int mtu) {
    this.endpoint = endpoint;
    this.jobs = jobs;
    this.address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    this.mtu = mtu;
  }

  /** Runs the node's jobs and timers. */
  void advanceTo(long nowNs) {
    endpoint.setTime(nowNs);
    jobs.runAll();
    endpoint.advance();
  }

  /** The packet that the node sends now, or null. It is valid until the next call. */
  @Nullable Outbound poll() {
    Outbound out = endpoint.poll();
    if (out != null) {
      endpoint.sent(wireBytes(out.packet()));
    }
    return out;
  }

  /** Hands the node a packet that another has sent, if the packet is meant for it. */
  void hear(Outbound out, MemoryEndpoint sender) {
    Packet packet = out.packet();
    InetSocketAddress to = out.address();
    if ((to == null || to.equals(RADIO.broadcast()))
        ? packet.type().isFor(endpoint.node().role())
        : to.equals(address)) {
      Packet inbox = endpoint.inbox();
      inbox.setLength(packet.length());
      System.arraycopy(packet.bytes(), 0, inbox.bytes(), 0, packet.length());
      endpoint.receive(sender.address, address.getAddress(), wireBytes(packet));
    }
  }

  /** Data counts as a full MTU, so that the nodes see the rates of a real transfer. */
  private int wireBytes(Packet packet) {
    return packet.type().isData() ? mtu : packet.length() + Peers.headerBytes(address);
  }
}
