package batsnet.internal.relay.tuning;

import batsnet.internal.transport.Inbound;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.TunnelData;

/** The size of a flow's packets: M, their payload, and the whole IP packet. */
public record PacketShape(int batchSize, int payloadBytes, int wireBytes) {
  /** What a source sends unless told otherwise. */
  public static final PacketShape USUAL = new PacketShape(16, 1185, 1280);

  public static PacketShape of(Inbound in) {
    Data data = in.packet().data();
    return new PacketShape(data.batchSize(), data.payloadBytes(), in.wireBytes());
  }

  /** The shape of a tunnel's longest packets. */
  public static PacketShape ofTunnel(Inbound in) {
    TunnelData data = in.packet().tunnelData();
    int wireBytes = in.wireBytes() - data.payloadBytes() + data.capacity();
    return new PacketShape(TunnelData.BATCH_SIZE, data.capacity(), wireBytes);
  }

  public boolean fits(Data data) {
    return data.batchSize() == batchSize && data.payloadBytes() == payloadBytes;
  }
}
