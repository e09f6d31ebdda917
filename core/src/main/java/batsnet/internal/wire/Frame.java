package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.InetAddress;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What one end of a tunnel tells the other. Frames follow each other in a cell, which {@link
 * CellCipher} encrypts. Each starts with a byte for its kind and two for the length of the rest, so
 * a reader can skip a kind that it does not know.
 *
 * <p>Datagrams are numbered in the order in which they are sent. Times are microseconds on the
 * sender's clock. Both wrap.
 */
public sealed interface Frame {
  int HEADER_BYTES = 3;

  /** The longest payload that UDP over IPv4 can carry. */
  int MAX_DATAGRAM_BYTES = 65_507;

  /** Appends the frame to a cell, which must have room. */
  void write(ByteBuffer cell);

  /**
   * A datagram, or a part of one that is too long for a cell.
   *
   * @param bytes the part, which starts {@code offset} bytes into the datagram
   */
  record Piece(int number, int enteredUs, int datagramBytes, int offset, ByteBuffer bytes)
      implements Frame {
    public static final int WHOLE_OVERHEAD_BYTES = HEADER_BYTES + 8;
    public static final int PART_OVERHEAD_BYTES = WHOLE_OVERHEAD_BYTES + 4;

    private static final int WHOLE = 1;
    private static final int PART = 2;

    public boolean isWhole() {
      return bytes.remaining() == datagramBytes;
    }

    @Override
    public void write(ByteBuffer cell) {
      int overheadBytes = isWhole() ? WHOLE_OVERHEAD_BYTES : PART_OVERHEAD_BYTES;
      begin(cell, isWhole() ? WHOLE : PART, overheadBytes - HEADER_BYTES + bytes.remaining());
      cell.putInt(number).putInt(enteredUs);
      if (!isWhole()) {
        cell.putChar((char) datagramBytes).putChar((char) offset);
      }
      cell.put(bytes.duplicate());
    }

    private static Piece read(ByteBuffer body, boolean whole) {
      int number = body.getInt();
      int enteredUs = body.getInt();
      int datagramBytes = whole ? body.remaining() : body.getChar();
      int offset = whole ? 0 : body.getChar();
      if (datagramBytes > MAX_DATAGRAM_BYTES || offset + body.remaining() > datagramBytes) {
        throw new BufferUnderflowException();
      }
      return new Piece(number, enteredUs, datagramBytes, offset, body.slice());
    }
  }

  /**
   * Short datagrams that follow each other, with two bytes of header each. Only an end that has
   * said {@link ReadsRuns} gets these.
   */
  record Run(List<Piece> datagrams) implements Frame {
    public static final int OVERHEAD_BYTES = HEADER_BYTES + 8;
    public static final int ENTRY_BYTES = 2;

    private static final int KIND = 13;
    private static final int TICK_US = 500;
    private static final int MAX_BYTE = 0xFF;

    /** Whether a datagram fits a run whose first entered this long before it. */
    public static boolean takes(int datagramBytes, long laterUs) {
      return datagramBytes <= MAX_BYTE && laterUs >= 0 && laterUs / TICK_US <= MAX_BYTE;
    }

    @Override
    public void write(ByteBuffer cell) {
      Piece first = datagrams.get(0);
      int entryBytes = datagrams.stream().mapToInt(each -> ENTRY_BYTES + each.datagramBytes).sum();
      begin(cell, KIND, 8 + entryBytes).putInt(first.number).putInt(first.enteredUs);
      for (Piece each : datagrams) {
        cell.put((byte) ((each.enteredUs - first.enteredUs) / TICK_US));
        cell.put((byte) each.datagramBytes).put(each.bytes.duplicate());
      }
    }

    private static Run read(ByteBuffer body) {
      int number = body.getInt();
      int firstUs = body.getInt();
      List<Piece> datagrams = new ArrayList<>();
      do {
        int ticks = Byte.toUnsignedInt(body.get());
        int length = Byte.toUnsignedInt(body.get());
        int enteredUs = firstUs + (datagrams.isEmpty() ? 0 : ticks * TICK_US);
        datagrams.add(
            new Piece(number++, enteredUs, length, 0, body.slice(body.position(), length)));
        body.position(body.position() + length);
      } while (body.hasRemaining());
      return new Run(datagrams);
    }
  }

  /** Says that the sender can read a {@link Run}, which release 0.2.0 cannot. */
  record ReadsRuns() implements Frame {
    private static final int KIND = 14;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, 0);
    }
  }

  /**
   * Shows that the lane is there, and lets its far end count the datagrams that never come.
   *
   * @param next all datagrams before this one have been sent
   * @param dropped the total that the sender has dropped before numbering them; it wraps
   */
  record Ping(int next, int sentUs, int dropped) implements Frame {
    private static final int KIND = 3;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, 12).putInt(next).putInt(sentUs).putInt(dropped);
    }
  }

  /** Asks the other end to prove that it is live, and no recording. */
  record Challenge(long value) implements Frame {
    private static final int KIND = 4;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, 8).putLong(value);
    }
  }

  /** Echoes a challenge. No datagram from {@code next} on had been sent when it arrived. */
  record Proof(long challenge, int next) implements Frame {
    private static final int KIND = 5;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, 12).putLong(challenge).putInt(next);
    }
  }

  /**
   * What has become of the datagrams that one end was to deliver.
   *
   * @param repaired those of the delivered that some hop had lost
   * @param late those that missed their deadline, whether they came afterwards or never
   * @param medianDelayUs of the latest that came, like the 99th percentile
   */
  record Summary(long delivered, long repaired, long late, int medianDelayUs, int p99DelayUs)
      implements Frame {
    public static final Summary NOTHING = new Summary(0, 0, 0, 0, 0);

    private static final int KIND = 6;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, 32).putLong(delivered).putLong(repaired).putLong(late);
      cell.putInt(medianDelayUs).putInt(p99DelayUs);
    }

    private static Summary read(ByteBuffer body) {
      return new Summary(
          body.getLong(), body.getLong(), body.getLong(), body.getInt(), body.getInt());
    }
  }

  /**
   * The sender's {@link NodeName}. Like {@link Streams} and {@link Identity}, it goes before each
   * challenge, proof and refusal, in the same cell.
   */
  record Name(String name) implements Frame {
    private static final int KIND = 7;

    public Name {
      name = NodeName.fit(name);
    }

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, name.length()).put(name.getBytes(US_ASCII));
    }
  }

  /**
   * Answers a sink's challenge in place of a proof.
   *
   * @param lacksStream whether that is because the sink does not take the stream, and not because
   *     the tunnel is for sinks of other names
   */
  record Refusal(long challenge, boolean lacksStream) implements Frame {
    private static final int KIND = 8;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, 9).putLong(challenge).put((byte) (lacksStream ? 1 : 0));
    }
  }

  /** The {@link StreamName} of a source's lane, or all those that a sink takes. */
  record Streams(List<String> names) implements Frame {
    private static final int KIND = 9;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, names.stream().mapToInt(name -> 1 + name.length()).sum());
      names.forEach(name -> cell.put((byte) name.length()).put(name.getBytes(US_ASCII)));
    }

    private static Streams read(ByteBuffer body) {
      List<String> names = new ArrayList<>();
      while (body.hasRemaining()) {
        byte[] letters = new byte[Byte.toUnsignedInt(body.get())];
        body.get(letters);
        String name = new String(letters, US_ASCII);
        if (!StreamName.isValid(name) || names.size() == Limits.MAX_STREAMS) {
          throw new BufferUnderflowException();
        }
        names.add(name);
      }
      return new Streams(names);
    }
  }

  /** A number that tells a source from others of its name, and is the same when it restarts. */
  record Identity(long value) implements Frame {
    private static final int KIND = 10;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, 8).putLong(value);
    }
  }

  /** The addresses of the device behind a source's stream of IP packets. */
  record Addresses(List<HostAddress> all) implements Frame {
    public static final int MAX = 8;
    private static final int KIND = 11;

    @Override
    public void write(ByteBuffer cell) {
      begin(
          cell, KIND, all.stream().mapToInt(each -> 2 + each.address().getAddress().length).sum());
      for (HostAddress each : all) {
        byte[] address = each.address().getAddress();
        cell.put((byte) address.length).put(address).put((byte) each.prefixLength());
      }
    }

    private static Addresses read(ByteBuffer body) {
      List<HostAddress> all = new ArrayList<>();
      while (body.hasRemaining() && all.size() < MAX) {
        InetAddress address = HostAddress.read(body, Byte.toUnsignedInt(body.get()));
        all.add(new HostAddress(address, Byte.toUnsignedInt(body.get())));
      }
      return new Addresses(all);
    }
  }

  /** Tells the sinks that the source has lately heard from none of them. */
  record Unanswered() implements Frame {
    private static final int KIND = 12;

    @Override
    public void write(ByteBuffer cell) {
      begin(cell, KIND, 0);
    }
  }

  /** The frames of a cell, whose pieces share its memory; none if it breaks the format. */
  static List<Frame> readAll(ByteBuffer cell) {
    List<Frame> frames = new ArrayList<>(2);
    try {
      while (cell.hasRemaining()) {
        int kind = cell.get();
        int length = cell.getChar();
        ByteBuffer body = cell.slice(cell.position(), length);
        cell.position(cell.position() + length);
        switch (kind) {
          case Piece.WHOLE, Piece.PART -> frames.add(Piece.read(body, kind == Piece.WHOLE));
          case Ping.KIND -> frames.add(new Ping(body.getInt(), body.getInt(), body.getInt()));
          case Challenge.KIND -> frames.add(new Challenge(body.getLong()));
          case Proof.KIND -> frames.add(new Proof(body.getLong(), body.getInt()));
          case Summary.KIND -> frames.add(Summary.read(body));
          case Name.KIND -> frames.add(new Name(NodeName.read(body)));
          case Refusal.KIND -> frames.add(new Refusal(body.getLong(), body.get() != 0));
          case Streams.KIND -> frames.add(Streams.read(body));
          case Identity.KIND -> frames.add(new Identity(body.getLong()));
          case Addresses.KIND -> frames.add(Addresses.read(body));
          case Unanswered.KIND -> frames.add(new Unanswered());
          case Run.KIND -> frames.add(Run.read(body));
          case ReadsRuns.KIND -> frames.add(new ReadsRuns());
          default -> {}
        }
      }
      return frames;
    } catch (BufferUnderflowException | IndexOutOfBoundsException cutShort) {
      return List.of();
    }
  }

  private static ByteBuffer begin(ByteBuffer cell, int kind, int bodyBytes) {
    return cell.put((byte) kind).putChar((char) bodyBytes);
  }
}
