package batsnet.internal.tunnel.lane;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;

import batsnet.internal.wire.Packet;
import batsnet.internal.wire.TunnelData;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A reusable buffer for a cell or a combination of cells, laid out as a row of a {@link CellBatch}:
 * the coefficients, the payload, and zeros up to the tunnel's capacity.
 */
public final class CodedCell {
  private final byte[] row;
  private int length;

  public CodedCell(int capacity) {
    row = new byte[BATCH_SIZE + capacity];
  }

  public byte[] row() {
    return row;
  }

  /** The payload's length, without the zeros. */
  public int length() {
    return length;
  }

  void setLength(int length) {
    this.length = length;
  }

  /** Becomes the cell at a place in its batch. */
  void set(int index, ByteBuffer cell) {
    Arrays.fill(row, (byte) 0);
    row[index] = 1;
    length = cell.remaining();
    cell.get(row, BATCH_SIZE, length);
  }

  void readFrom(Packet packet) {
    TunnelData data = packet.tunnelData();
    data.readCoefficients(row);
    length = data.payloadBytes();
    System.arraycopy(packet.bytes(), data.payloadOffset(), row, BATCH_SIZE, length);
    Arrays.fill(row, BATCH_SIZE + length, row.length, (byte) 0);
  }

  /** Fills in the payload of a packet that was begun with these coefficients and this length. */
  public void writeTo(Packet packet) {
    System.arraycopy(row, BATCH_SIZE, packet.bytes(), packet.tunnelData().payloadOffset(), length);
  }

  public byte[] copyPayload() {
    return Arrays.copyOfRange(row, BATCH_SIZE, BATCH_SIZE + length);
  }
}
