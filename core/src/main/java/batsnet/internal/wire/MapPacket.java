package batsnet.internal.wire;

import batsnet.internal.wire.MapMessage.Answer;
import batsnet.internal.wire.MapMessage.Hello;
import batsnet.internal.wire.MapMessage.Inquiry;
import batsnet.internal.wire.MapMessage.TraceReply;
import batsnet.internal.wire.MapMessage.TraceRequest;
import batsnet.internal.wire.MapMessage.Unknown;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A {@link MapMessage} on its way across one link. A reader ignores bytes beyond the message that
 * it knows.
 *
 * <pre>
 * +----------+----------+---------+
 * | from (4) | kind (1) | message |
 * +----------+----------+---------+
 * </pre>
 *
 * @param from the odd number by which the sending node is known on maps
 */
public record MapPacket(int from, MapMessage message) {
  private static final byte HELLO = 1;
  private static final byte INQUIRY = 2;
  private static final byte ANSWER = 3;
  private static final byte TRACE_REQUEST = 4;
  private static final byte TRACE_REPLY = 5;

  /** Returns null if the packet is malformed. */
  public static @Nullable MapPacket read(Packet packet) {
    ByteBuffer in = packet.body();
    try {
      var read = new MapPacket(in.getInt(), readMessage(in));
      return (read.from & 1) != 0 ? read : null;
    } catch (BufferUnderflowException | IndexOutOfBoundsException cutShortOrOutOfRange) {
      return null;
    }
  }

  public void write(Packet packet, Role sender) {
    PacketType type =
        switch (sender) {
          case SOURCE -> PacketType.SOURCE_MAP;
          case RELAY -> PacketType.RELAY_MAP;
          case SINK -> PacketType.SINK_MAP;
        };
    packet.begin(type, 0, packet.bytes().length - Packet.BODY - Packet.TAG_BYTES);
    ByteBuffer out = packet.body().putInt(from);
    writeMessage(out);
    packet.begin(type, 0, out.position());
  }

  private static MapMessage readMessage(ByteBuffer in) {
    return switch (in.get()) {
      case HELLO -> new Hello(Fields.readList(in, NodeState.MAX_ENTRIES, ByteBuffer::getInt));
      case INQUIRY -> readInquiry(in);
      case ANSWER -> new Answer(readInquiry(in), NodeStateFormat.read(in));
      case TRACE_REQUEST -> readTraceRequest(in);
      case TRACE_REPLY -> readTraceReply(in);
      default -> new Unknown();
    };
  }

  private static Inquiry readInquiry(ByteBuffer in) {
    int number = in.getInt();
    List<Integer> path = Fields.readList(in, MapMessage.MAX_PATH, ByteBuffer::getInt);
    // A node that was on the path twice could pass a message round for ever.
    Fields.within(Set.copyOf(path).size(), Math.max(2, path.size()), MapMessage.MAX_PATH);
    return new Inquiry(
        number,
        path,
        Fields.within(in.get(), 1, MapMessage.MAX_COPIES),
        MapMessage.Measuring.values()[in.get()]);
  }

  private static TraceRequest readTraceRequest(ByteBuffer in) {
    return new TraceRequest(
        in.getLong(), in.getInt(), Fields.within(in.getShort(), 1, TraceRequest.MAX_PACKETS));
  }

  private static TraceReply readTraceReply(ByteBuffer in) {
    TraceRequest request = readTraceRequest(in);
    byte[] bits = new byte[bytesFor(request)];
    in.get(bits);
    return new TraceReply(request, BitSet.valueOf(bits));
  }

  private void writeMessage(ByteBuffer out) {
    if (message instanceof Hello hello) {
      Fields.writeList(out.put(HELLO), hello.heard(), ByteBuffer::putInt);
    } else if (message instanceof Inquiry inquiry) {
      writeInquiry(out.put(INQUIRY), inquiry);
    } else if (message instanceof Answer answer) {
      writeInquiry(out.put(ANSWER), answer.inquiry());
      NodeStateFormat.write(out, answer.state());
    } else if (message instanceof TraceRequest request) {
      writeTraceRequest(out.put(TRACE_REQUEST), request);
    } else if (message instanceof TraceReply reply) {
      writeTraceRequest(out.put(TRACE_REPLY), reply.request());
      out.put(Arrays.copyOf(reply.received().toByteArray(), bytesFor(reply.request())));
    } else {
      out.put((byte) 0);
    }
  }

  private static void writeInquiry(ByteBuffer out, Inquiry inquiry) {
    Fields.writeList(out.putInt(inquiry.number()), inquiry.path(), ByteBuffer::putInt);
    out.put((byte) inquiry.copies()).put((byte) inquiry.measuring().ordinal());
  }

  private static void writeTraceRequest(ByteBuffer out, TraceRequest request) {
    out.putLong(request.sender())
        .putInt(request.firstSequence())
        .putShort((short) request.packets());
  }

  private static int bytesFor(TraceRequest request) {
    return (request.packets() + Byte.SIZE - 1) / Byte.SIZE;
  }
}
