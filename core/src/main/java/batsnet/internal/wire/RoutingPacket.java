package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import batsnet.internal.wire.RoutingMessage.Ack;
import batsnet.internal.wire.RoutingMessage.Adjacent;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Beacon;
import batsnet.internal.wire.RoutingMessage.Echo;
import batsnet.internal.wire.RoutingMessage.Hello;
import batsnet.internal.wire.RoutingMessage.Padding;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Query;
import batsnet.internal.wire.RoutingMessage.Setup;
import batsnet.internal.wire.RoutingMessage.Sounding;
import batsnet.internal.wire.RoutingMessage.TrainEnd;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link RoutingMessage} on its way across one link. A reader ignores bytes beyond the message
 * that it knows, so that a later release can add some.
 *
 * <pre>
 * +----------+--------+------------+----------+---------+
 * | from (4) | to (4) | serial (4) | kind (1) | message |
 * +----------+--------+------------+----------+---------+
 * </pre>
 *
 * @param transfer the flow that the message is about, or 0
 * @param from the number that the sending node drew when it started
 * @param to that of the node which is meant, or {@link #ANYONE}
 * @param serial numbers the message, and in its low four bits the try; an acknowledgement or an
 *     echo repeats it
 */
public record RoutingPacket(long transfer, int from, int to, int serial, RoutingMessage message) {
  /** No node has this number. */
  public static final int ANYONE = 0;

  /** The bytes of a datagram that are not the message. */
  public static final int OVERHEAD_BYTES = Packet.BODY + 13 + Packet.TAG_BYTES;

  private static final byte BEACON = 1;
  private static final byte HELLO = 2;
  private static final byte ACK = 3;
  private static final byte PADDING = 4;
  private static final byte QUERY = 5;
  private static final byte ANSWER = 6;
  private static final byte SETUP = 7;
  private static final byte TRAIN_END = 8;
  private static final byte SOUNDING = 9;
  private static final byte ECHO = 10;
  private static final byte TURN = 11;

  private static final List<Role> ROLES = List.of(Role.SOURCE, Role.RELAY, Role.SINK);
  private static final List<Probing> PROBINGS =
      List.of(Probing.NONE, Probing.FOLLOW, Probing.RECENT, Probing.FRESH);

  /** Returns null if the packet is malformed. A message of an unknown kind reads as padding. */
  public static @Nullable RoutingPacket read(Packet packet) {
    ByteBuffer in = packet.body();
    try {
      var read =
          new RoutingPacket(
              packet.transfer(), in.getInt(), in.getInt(), in.getInt(), readMessage(in));
      return read.from != ANYONE && isValid(read.message) ? read : null;
    } catch (BufferUnderflowException | IndexOutOfBoundsException cutShortOrOutOfRange) {
      return null;
    }
  }

  public void write(Packet packet, Role sender) {
    PacketType type =
        switch (sender) {
          case SOURCE -> PacketType.SOURCE_ROUTING;
          case RELAY -> PacketType.RELAY_ROUTING;
          case SINK -> PacketType.SINK_ROUTING;
        };
    packet.begin(type, transfer, packet.bytes().length - Packet.BODY - Packet.TAG_BYTES);
    ByteBuffer out = packet.body().putInt(from).putInt(to).putInt(serial);
    writeMessage(out);
    packet.begin(type, transfer, out.position());
  }

  private static RoutingMessage readMessage(ByteBuffer in) {
    return switch (in.get()) {
      case BEACON -> new Beacon();
      case HELLO -> new Hello();
      case ACK -> new Ack(in.get() != 0);
      case QUERY -> readQuery(in);
      case ANSWER ->
          new Answer(
              readQuery(in),
              readName(in),
              in.get() != 0,
              in.get() != 0,
              readList(in, RoutingPacket::readAdjacent));
      case SETUP -> new Setup(in.getInt(), new Route(readList(in, RoutingPacket::readStop)));
      case TURN -> new RoutingMessage.Turn();
      case TRAIN_END -> new TrainEnd();
      case SOUNDING -> new Sounding(in.get() != 0, in.remaining());
      case ECHO -> new Echo(in.getInt());
      default -> new Padding(in.remaining());
    };
  }

  private static Query readQuery(ByteBuffer in) {
    return new Query(in.getInt(), readList(in, ByteBuffer::getInt), PROBINGS.get(in.get()));
  }

  private static Adjacent readAdjacent(ByteBuffer in) {
    return new Adjacent(
        in.getInt(), ROLES.get(in.get()), Short.toUnsignedInt(in.getShort()), LinkFigures.read(in));
  }

  private static Route.Stop readStop(ByteBuffer in) {
    return new Route.Stop(in.getInt(), Byte.toUnsignedInt(in.get()), in.get() != 0);
  }

  private static String readName(ByteBuffer in) {
    byte[] name = new byte[Byte.toUnsignedInt(in.get())];
    in.get(name);
    return NodeName.fit(new String(name, US_ASCII));
  }

  private static <T> List<T> readList(ByteBuffer in, Function<ByteBuffer, T> readOne) {
    List<T> list = new ArrayList<>();
    for (int left = Byte.toUnsignedInt(in.get()); left > 0; left--) {
      list.add(readOne.apply(in));
    }
    return List.copyOf(list);
  }

  private static boolean isValid(RoutingMessage message) {
    if (message instanceof Query query) {
      int nodes = query.path().size();
      return nodes >= 2
          && nodes <= RoutingMessage.MAX_PATH
          && Set.copyOf(query.path()).size() == nodes;
    }
    if (message instanceof Answer answer) {
      return isValid(answer.query())
          && answer.adjacent().size() <= Answer.MAX_ADJACENT
          && answer.adjacent().stream()
              .allMatch(each -> each.datagramBytes() >= Limits.MIN_DATAGRAM_BYTES);
    }
    return !(message instanceof Setup setup) || (setup.number() >= 0 && setup.route().isValid());
  }

  private void writeMessage(ByteBuffer out) {
    if (message instanceof Padding padding) {
      out.put(PADDING).put(new byte[padding.bytes()]);
    } else if (message instanceof Sounding sounding) {
      out.put(SOUNDING).put(flag(sounding.last())).put(new byte[sounding.bytes()]);
    } else if (message instanceof Echo echo) {
      out.put(ECHO).putInt(echo.heard());
    } else if (message instanceof RoutingMessage.Turn) {
      out.put(TURN);
    } else if (message instanceof Ack ack) {
      out.put(ACK).put(flag(ack.overhears()));
    } else if (message instanceof TrainEnd) {
      out.put(TRAIN_END);
    } else if (message instanceof Query query) {
      writeQuery(out.put(QUERY), query);
    } else if (message instanceof Answer answer) {
      writeAnswer(out.put(ANSWER), answer);
    } else if (message instanceof Setup setup) {
      out.put(SETUP).putInt(setup.number()).put((byte) setup.route().stops().size());
      for (Route.Stop stop : setup.route().stops()) {
        out.putInt(stop.node()).put((byte) stop.parent()).put(flag(stop.broadcasts()));
      }
    } else {
      out.put(message instanceof Beacon ? BEACON : HELLO);
    }
  }

  private static void writeQuery(ByteBuffer out, Query query) {
    out.putInt(query.number()).put((byte) query.path().size());
    query.path().forEach(out::putInt);
    out.put((byte) PROBINGS.indexOf(query.probing()));
  }

  private static void writeAnswer(ByteBuffer out, Answer answer) {
    writeQuery(out, answer.query());
    byte[] name = NodeName.fit(answer.name()).getBytes(US_ASCII);
    out.put((byte) name.length)
        .put(name)
        .put(flag(answer.measuring()))
        .put(flag(answer.overhears()));
    out.put((byte) answer.adjacent().size());
    for (Adjacent each : answer.adjacent()) {
      out.putInt(each.node())
          .put((byte) ROLES.indexOf(each.role()))
          .putShort((short) each.datagramBytes());
      each.figures().write(out);
    }
  }

  private static byte flag(boolean set) {
    return (byte) (set ? 1 : 0);
  }
}
