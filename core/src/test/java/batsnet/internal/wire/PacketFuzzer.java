package batsnet.internal.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import batsnet.internal.code.Subspace;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Jazzer's target for the packet parser, as a holder of the key could reach it. No accessor of a
 * well-formed packet may throw, and nothing read may depend on the buffer beyond the datagram.
 */
public final class PacketFuzzer {
  private PacketFuzzer() {}

  public static void fuzzerTestOneInput(byte[] datagram) {
    if (datagram.length <= Limits.MAX_MTU) {
      assertEquals(fields(Samples.received(datagram, 0)), fields(Samples.received(datagram, 0x11)));
    }
  }

  private static List<Object> fields(Packet packet) {
    List<Object> fields = new ArrayList<>(List.of(packet.version(), packet.isFramed()));
    if (!packet.isWellFormed()) {
      return fields;
    }
    Collections.addAll(
        fields, packet.type(), packet.sender(), packet.sequence(), packet.transfer());
    Collections.addAll(fields, packet.hop(), packet.copyBody().length);
    fields.addAll(
        switch (packet.type()) {
          case SOURCE_DATA, RELAY_DATA -> data(packet);
          case SINK_REPORT -> report(packet.version1Report());
          case SOURCE_PROBE, RELAY_PROBE ->
              List.of(Probe.read(packet), Samples.KEY.vouchesFor(packet));
          case SINK_RECEIPT, RELAY_RECEIPT -> receipt(packet);
          case SINK_HOP_REPORT, RELAY_HOP_REPORT -> hopReport(packet);
          case SOURCE_WAY_BACK_REPORT, RELAY_WAY_BACK_REPORT -> hopReport(packet);
          case SOURCE_TUNNEL_DATA, RELAY_TUNNEL_DATA, SINK_WAY_BACK_DATA, RELAY_WAY_BACK_DATA ->
              tunnelData(packet);
          case SOURCE_SPACING, RELAY_SPACING -> List.of(ReportSpacing.read(packet));
          case SOURCE_ROUTING, RELAY_ROUTING, SINK_ROUTING -> routing(packet);
          case SOURCE_MAP, RELAY_MAP, SINK_MAP -> map(packet);
        });
    return fields;
  }

  /** What has been read can be passed on unchanged, and a route gives each of its stops a hop. */
  private static List<Object> routing(Packet packet) {
    RoutingPacket read = RoutingPacket.read(packet);
    Packet copy = new Packet();
    read.write(copy, packet.type().sender());
    assertEquals(read, RoutingPacket.read(copy));
    if (read.message() instanceof RoutingMessage.Setup setup) {
      for (int i = 1; i < setup.route().stops().size(); i++) {
        int hop = setup.route().hop(i);
        assertTrue(Role.RELAY.allowsHop(hop) || hop == Hop.SINK);
      }
    }
    return List.of(read);
  }

  /** What has been read can be passed on unchanged. */
  private static List<Object> map(Packet packet) {
    MapPacket read = MapPacket.read(packet);
    Packet copy = new Packet();
    read.write(copy, packet.type().sender());
    assertEquals(read, MapPacket.read(copy));
    return List.of(read);
  }

  private static List<Object> data(Packet packet) {
    Data data = packet.data();
    assertTrue(data.index() < data.batchSize());
    assertEquals(packet.length() - Packet.TAG_BYTES, data.payloadOffset() + data.payloadBytes());
    return List.of(
        data.batch(),
        data.degree(),
        data.index(),
        Data.code(
            packet.transfer(),
            data.block(),
            data.packets(),
            data.batchSize(),
            data.payloadBytes()));
  }

  /** The payload stands in for a decrypted cell, whose frames a key's holder can choose. */
  private static List<Object> tunnelData(Packet packet) {
    TunnelData data = packet.tunnelData();
    assertEquals(packet.length() - Packet.TAG_BYTES, data.payloadOffset() + data.payloadBytes());
    byte[] coefficients = new byte[TunnelData.BATCH_SIZE];
    data.readCoefficients(coefficients);
    ByteBuffer payload = ByteBuffer.wrap(packet.bytes(), data.payloadOffset(), data.payloadBytes());
    return List.of(
        data.sink(),
        data.batch(),
        data.clockUs(),
        data.transitNs(),
        data.isRepair(),
        ByteBuffer.wrap(coefficients),
        Frame.readAll(payload));
  }

  private static List<Object> report(Version1Report report) {
    List<Object> fields = new ArrayList<>(List.of(report.relay(), report.relaySequence()));
    Collections.addAll(fields, report.relayCounts(), report.newestBatch());
    for (int age = 0; age < report.count(); age++) {
      assertTrue(
          Long.SIZE - Long.numberOfLeadingZeros(report.overheard(age)) <= report.batchSize());
      Collections.addAll(fields, report.rank(age), report.overheard(age));
    }
    return fields;
  }

  private static List<Object> hopReport(Packet packet) {
    List<Object> fields = new ArrayList<>(List.of(HopReport.read(packet)));
    BatchEntries entries = packet.entries();
    if (entries.rewind()) {
      var held = new Subspace(entries.batchSize());
      while (entries.next()) {
        entries.addTo(held);
        assertTrue(held.rank() <= entries.batchSize());
        Collections.addAll(fields, entries.batch(), entries.rank(), held.pivots(), held.mixed());
      }
    }
    return fields;
  }

  private static List<Object> receipt(Packet packet) {
    Receipt receipt = Receipt.read(packet);
    return List.of(
        receipt,
        receipt.missing(0),
        receipt.missing(receipt.nextBlock()),
        receipt.missing(Integer.MAX_VALUE),
        Samples.KEY.vouchesFor(packet));
  }
}
