package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Lists and names as messages hold them: a byte that counts, and then the content. A value that is
 * out of range throws {@link IndexOutOfBoundsException}.
 */
final class Fields {
  private Fields() {}

  static <T> List<T> readList(ByteBuffer in, int most, Function<ByteBuffer, T> readOne) {
    return Stream.generate(() -> readOne.apply(in))
        .limit(within(Byte.toUnsignedInt(in.get()), 0, most))
        .toList();
  }

  static <T> void writeList(ByteBuffer out, List<T> list, BiConsumer<ByteBuffer, T> writeOne) {
    out.put((byte) list.size());
    list.forEach(each -> writeOne.accept(out, each));
  }

  /** The result is safe to print, as any {@link NodeName} is. */
  static String readName(ByteBuffer in) {
    byte[] name = new byte[Byte.toUnsignedInt(in.get())];
    in.get(name);
    return NodeName.read(ByteBuffer.wrap(name));
  }

  static void writeName(ByteBuffer out, String name) {
    byte[] bytes = NodeName.fit(name).getBytes(US_ASCII);
    out.put((byte) bytes.length).put(bytes);
  }

  static byte flag(boolean set) {
    return (byte) (set ? 1 : 0);
  }

  static int within(int value, int least, int most) {
    if (value < least || value > most) {
      throw new IndexOutOfBoundsException(value);
    }
    return value;
  }
}
