package batsnet.internal.wire;

import batsnet.internal.wire.NodeState.Flow;
import batsnet.internal.wire.NodeState.Limit;
import batsnet.internal.wire.NodeState.Peer;
import batsnet.internal.wire.NodeState.Reading;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;

/** A {@link NodeState} as bytes. Reading throws as {@link Fields} does. */
final class NodeStateFormat {
  private static final List<Role> ROLES = List.of(Role.SOURCE, Role.RELAY, Role.SINK);

  /** A loss goes in ten-thousandths, and as -1 if it is not known. */
  private static final int WHOLE = 10_000;

  private NodeStateFormat() {}

  static NodeState read(ByteBuffer in) {
    return new NodeState(
        ROLES.get(in.get()),
        in.get() != 0,
        in.getInt(),
        in.getInt(),
        Fields.readName(in),
        in.getInt(),
        Fields.readList(in, NodeState.MAX_ENTRIES, NodeStateFormat::readPeer),
        Fields.readList(in, NodeState.MAX_ENTRIES, NodeStateFormat::readReading),
        Fields.readList(in, NodeState.MAX_ENTRIES, NodeStateFormat::readFlow));
  }

  static void write(ByteBuffer out, NodeState state) {
    out.put((byte) ROLES.indexOf(state.role()))
        .put(Fields.flag(state.mapsOnly()))
        .putInt(state.router())
        .putInt(state.soundings());
    Fields.writeName(out, state.name());
    out.putInt(state.clockMs());
    Fields.writeList(out, state.peers(), NodeStateFormat::writePeer);
    Fields.writeList(out, state.readings(), NodeStateFormat::writeReading);
    Fields.writeList(out, state.flows(), NodeStateFormat::writeFlow);
  }

  private static Peer readPeer(ByteBuffer in) {
    return new Peer(in.getInt(), Fields.readName(in), readHop(in), in.get() != 0, in.getChar());
  }

  private static void writePeer(ByteBuffer out, Peer peer) {
    Fields.writeName(out.putInt(peer.node()), peer.address());
    out.put((byte) peer.hop()).put(Fields.flag(peer.onSameHost())).putChar(age(peer.heardMsAgo()));
  }

  private static Reading readReading(ByteBuffer in) {
    return new Reading(
        in.getInt(),
        in.get() != 0,
        in.getLong(),
        in.getInt(),
        in.getInt(),
        readLoss(in),
        readRate(in),
        in.getChar());
  }

  private static void writeReading(ByteBuffer out, Reading reading) {
    out.putInt(reading.peer()).put(Fields.flag(reading.incoming())).putLong(reading.flow());
    out.putInt(reading.sender()).putInt(reading.sequence());
    out.putShort((short) (Float.isNaN(reading.loss()) ? -1 : Math.round(WHOLE * reading.loss())));
    out.putFloat(reading.bitsPerSecond()).putChar(age(reading.ageMs()));
  }

  private static Flow readFlow(ByteBuffer in) {
    var counts =
        new FlowCounts(
            in.getLong(),
            Fields.readName(in),
            readNatural(in),
            in.get() != 0,
            readCount(in),
            readCount(in),
            readCount(in),
            readNatural(in),
            readNatural(in));
    return new Flow(
        counts,
        new Place(readHop(in), in.getInt()),
        in.getInt(),
        in.getInt(),
        Limit.values()[in.get()],
        readRate(in),
        Fields.within(in.get(), -1, Hop.SINK));
  }

  private static void writeFlow(ByteBuffer out, Flow flow) {
    FlowCounts counts = flow.counts();
    Fields.writeName(out.putLong(counts.flow()), counts.stream());
    out.putInt(counts.deadlineMs()).put(Fields.flag(counts.isOver()));
    out.putLong(counts.bytes()).putLong(counts.datagrams()).putLong(counts.late());
    out.putInt(counts.delayP50Us()).putInt(counts.delayP99Us());
    out.put((byte) flow.place().hop()).putInt(flow.place().route());
    out.putInt(flow.sender()).putInt(flow.sequence()).put((byte) flow.limit().ordinal());
    out.putFloat(flow.bitsPerSecond()).put((byte) flow.reach());
  }

  private static int readHop(ByteBuffer in) {
    return Fields.within(in.get(), Hop.SOURCE, Hop.SINK);
  }

  private static float readLoss(ByteBuffer in) {
    int parts = Fields.within(in.getShort(), -1, WHOLE);
    return parts < 0 ? Float.NaN : (float) parts / WHOLE;
  }

  /** The bits of the floats that are finite and not negative form one range. */
  private static float readRate(ByteBuffer in) {
    return Float.intBitsToFloat(
        Fields.within(in.getInt(), 0, Float.floatToIntBits(Float.MAX_VALUE)));
  }

  private static int readNatural(ByteBuffer in) {
    return Fields.within(in.getInt(), 0, Integer.MAX_VALUE);
  }

  private static long readCount(ByteBuffer in) {
    return Objects.checkIndex(in.getLong(), Long.MAX_VALUE);
  }

  private static char age(int ms) {
    return (char) Math.min(Character.MAX_VALUE, ms);
  }
}
