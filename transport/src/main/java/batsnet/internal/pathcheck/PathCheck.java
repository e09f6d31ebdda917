package batsnet.internal.pathcheck;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import org.jspecify.annotations.Nullable;

/**
 * Finds the node that cannot carry a tunnel. Such a node ignores a tunnel's packets, so the source
 * sends what every release understands: a file's probe. The receipts show who is on the path.
 */
public final class PathCheck {
  /** The probe's value, and a tunnel sink's challenge. A file sink has another. */
  static final long MARK = 0x74756E6E656C3F21L;

  private static final long INTERVAL_NS = 400_000_000;

  /** With a sink in direct reach, an old relay does no more harm than to be of no help. */
  private static final int PROBES_WHILE_CONNECTED = 24;

  private final long transfer;
  private final EndpointKey key;
  private long dueNs;
  private int probesLeft = PROBES_WHILE_CONNECTED;
  private @Nullable String oldNode;
  private boolean heardFileSink;

  public PathCheck(long tunnel, EndpointKey key, long nowNs) {
    this.transfer = ~tunnel;
    this.key = key;
    this.dueNs = nowNs + 2 * INTERVAL_NS;
  }

  static String tooOld(Inbound in) {
    boolean sink = in.packet().type() == PacketType.SINK_RECEIPT;
    return "the %s at %s runs release 0.1.0, which cannot carry a tunnel; upgrade it"
        .formatted(sink ? "sink" : "relay", Peers.name(in.address()));
  }

  /** Writes a probe if one is due; {@code connected} if a sink answers, but through no relay. */
  public boolean poll(Outbound out, boolean connected, long nowNs) {
    if (nowNs < dueNs || (connected && probesLeft == 0)) {
      return false;
    }
    probesLeft = connected ? probesLeft - 1 : PROBES_WHILE_CONNECTED;
    dueNs = nowNs + INTERVAL_NS;
    new Probe(Probe.Kind.ECHO, MARK).write(out.packet(), transfer, key);
    return true;
  }

  /** Takes a packet of another transfer than the tunnel, and tells whether it is an answer. */
  public boolean take(Inbound in) {
    Packet packet = in.packet();
    boolean receipt =
        packet.type() == PacketType.SINK_RECEIPT || packet.type() == PacketType.RELAY_RECEIPT;
    if (packet.transfer() == transfer && receipt && key.vouchesFor(packet)) {
      oldNode = packet.declaresHop() ? oldNode : tooOld(in);
      heardFileSink |= Receipt.read(packet).challenge() != MARK;
    }
    return packet.transfer() == transfer;
  }

  /** What has been found since the last call, if anything. A file sink matters only on its own. */
  public @Nullable String takeFinding(boolean connected) {
    String finding = oldNode;
    if (finding == null && heardFileSink && !connected) {
      finding = "the sink takes only files; run it with --out udp://HOST:PORT, on 0.2.0 or later";
    }
    oldNode = null;
    heardFileSink = false;
    return finding;
  }
}
