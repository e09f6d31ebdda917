package batsnet.internal.wire;

import batsnet.internal.code.Subspace;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.RoutingMessage.Adjacent;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Query;
import batsnet.internal.wire.RoutingMessage.Setup;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** A fixed key, and a signed packet of each type, with a different value in every field. */
final class Samples {
  static final byte[] SECRET = counting(32);
  static final EndpointKey KEY = EndpointKey.of(SECRET);
  static final long TRANSFER = 0x2122232425262728L;

  private static final long CHALLENGE = 0x3132333435363738L;
  private static final Probe PROBE = new Probe(Probe.Kind.FAREWELL, CHALLENGE);
  private static final Receipt RECEIPT =
      new Receipt(
          CHALLENGE,
          7,
          TransferState.RECEIVING,
          true,
          3,
          69_990,
          List.of(Receipt.SOLVED, 300, 0, 1, 2, 3, 4, Receipt.UNSEEN),
          List.of(0, 10, 45, 200));

  static final HopReport HOP_REPORT =
      new HopReport(
          new Arrivals(
              0x4142434445464748L,
              new LinkCounts(400, 80, 60),
              1500,
              List.of(new Arrival(500, 9_000_000), new Arrival(497, 8_996_000))),
          new LinkCounts(390, 310, 65),
          new Onward(27, 4, 20),
          true,
          2);

  static final List<Frame> FRAMES =
      List.of(
          new Frame.Challenge(CHALLENGE),
          new Frame.Proof(CHALLENGE + 1, 40),
          new Frame.Ping(41, 8_000_000, 2),
          new Frame.Summary(1000, 200, 3, 1500, 21_000),
          new Frame.Piece(42, 8_993_000, 3, 0, ByteBuffer.wrap(counting(3))),
          new Frame.Piece(43, 8_998_000, 3000, 1400, ByteBuffer.wrap(counting(5))));

  static final Query QUERY = new Query(9, List.of(0x51, 0x53, 0x55), Probing.FOLLOW);
  static final Answer ANSWER =
      new Answer(
          QUERY,
          "base",
          true,
          true,
          List.of(
              new Adjacent(
                  0x53, Role.RELAY, 1472, new LinkFigures(1_600_000, 6_400_000, 0.75, 0))));
  static final Setup SETUP =
      new Setup(
          6,
          new Route(
              List.of(
                  new Route.Stop(0x51, 0, false),
                  new Route.Stop(0x53, 0, true),
                  new Route.Stop(0x55, 1, false))));

  private Samples() {}

  static RoutingPacket routing(RoutingMessage message) {
    return new RoutingPacket(TRANSFER, 0x51, 0x53, 0x71, message);
  }

  static Packet packet(PacketType type) {
    var packet = new Packet();
    switch (type) {
      case SOURCE_DATA -> writeData(packet, type).setIndex(2);
      case RELAY_DATA -> {
        writeData(packet, type);
        ByteBuffer.wrap(packet.bytes()).putInt(Data.COEFFICIENTS, 0x09080706);
      }
      case SOURCE_PROBE -> PROBE.write(packet, TRANSFER, KEY);
      case SINK_RECEIPT -> RECEIPT.write(packet, TRANSFER, KEY);
      case RELAY_PROBE -> packet.wrap(type, TRANSFER, packet(PacketType.SOURCE_PROBE).copyBody());
      case RELAY_RECEIPT -> packet.wrap(type, TRANSFER, packet(PacketType.SINK_RECEIPT).copyBody());
      case SINK_REPORT -> writeReport(packet.version1Report());
      case RELAY_HOP_REPORT -> HOP_REPORT.write(packet, Role.RELAY, TRANSFER);
      case SINK_HOP_REPORT -> {
        HOP_REPORT.write(packet, Role.SINK, TRANSFER);
        writeEntries(packet.entries());
      }
      case SOURCE_WAY_BACK_REPORT, RELAY_WAY_BACK_REPORT ->
          HOP_REPORT.writeForWayBack(packet, type.sender(), TRANSFER);
      case SOURCE_TUNNEL_DATA, SINK_WAY_BACK_DATA -> writeCell(packet, type, new byte[] {0, 0, 1});
      case RELAY_TUNNEL_DATA, RELAY_WAY_BACK_DATA -> writeCell(packet, type, new byte[] {9, 0, 7});
      case SOURCE_SPACING, RELAY_SPACING ->
          new ReportSpacing(3).write(packet, type.sender(), TRANSFER);
      case SOURCE_ROUTING -> routing(SETUP).write(packet, Role.SOURCE);
      case RELAY_ROUTING -> routing(QUERY).write(packet, Role.RELAY);
      case SINK_ROUTING -> routing(ANSWER).write(packet, Role.SINK);
    }
    numberingFrom(0x0102030405060708L, 0x11121314).stamp(packet);
    new Authenticator(KEY.hopKey()).sign(packet);
    return packet;
  }

  static Numbering numberingFrom(long sender, int sequence) {
    return new Numbering(
        new RandomGenerator() {
          @Override
          public long nextLong() {
            return sender;
          }

          @Override
          public int nextInt() {
            return sequence;
          }
        });
  }

  static byte[] datagram(Packet packet) {
    return Arrays.copyOf(packet.bytes(), packet.length());
  }

  /** A datagram in a buffer that has been used before, and is full of {@code stale} bytes. */
  static Packet received(byte[] datagram, int stale) {
    var packet = new Packet();
    Arrays.fill(packet.bytes(), (byte) stale);
    System.arraycopy(datagram, 0, packet.bytes(), 0, datagram.length);
    packet.setLength(datagram.length);
    return packet;
  }

  /** The bytes 0, 1, 2 and so on. */
  static byte[] counting(int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) i;
    }
    return bytes;
  }

  private static Data writeData(Packet packet, PacketType type) {
    Data data = packet.data();
    data.begin(type, TRANSFER, 4, 32);
    data.label(3, 70_000, 1000, 55);
    System.arraycopy(counting(32), 0, packet.bytes(), data.payloadOffset(), 32);
    return data;
  }

  /** The payload is a sealed cell with a frame of each kind. */
  private static void writeCell(Packet packet, PacketType type, byte[] coefficients) {
    long sink = type.towardSink() ? TunnelData.OUTWARD : 0x5152535455565758L;
    byte[] cell = new byte[200];
    ByteBuffer frames = CellCipher.frames(cell);
    FRAMES.forEach(frame -> frame.write(frames));
    int length = new CellCipher(KEY, TRANSFER, sink).seal(0x616263646566L, cell, frames);
    TunnelData data = packet.tunnelData();
    boolean repair = type.sender() == Role.RELAY;
    data.begin(type.sender(), TRANSFER, sink, Arrays.copyOf(coefficients, 16), repair, length);
    data.label(70_000, 50_000_000, 1391);
    data.stamp(9_000_000, 1_000_000, 7_000_000, 2_000_000);
    System.arraycopy(cell, 0, packet.bytes(), data.payloadOffset(), length);
  }

  private static void writeEntries(BatchEntries entries) {
    var held = new Subspace(16);
    entries.begin(70_000, 16, 0x0203, 4);
    held.setUnits(0x8001);
    entries.append(70_000, 13, held, true);
    entries.append(69_999, BatchEntries.UNWANTED, held, true);
    held.add(Arrays.copyOf(new byte[] {0, 1, 7, 0, 9}, 16), 0);
    entries.append(69_995, 3, held, true);
  }

  private static void writeReport(Version1Report report) {
    report.begin(TRANSFER, 70_000, 16, 2);
    report.setRelay(0x4142434445464748L, 500, new LinkCounts(400, 80, 60));
    report.setEntry(0, 13, 0x8001);
    report.setEntry(1, Version1Report.UNWANTED, 0x1234);
  }
}
