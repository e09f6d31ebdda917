package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import batsnet.internal.text.Utf8Paths;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a transfer's first block says of its content. All but the name travels as fields of a tag, a
 * length and a value, where release 0.1.0 writes zeros and reads nothing.
 *
 * @param name what to store a file under, or what to call a tree in the log
 * @param tree whether the content is files and folders in {@link TreeFormat}
 * @param size the content's length, which for a tree is an estimate, or {@link #UNKNOWN_SIZE}
 * @param attributes a file's mode and time, if they are to be kept
 * @param skipped what the sink already has, and the transfer leaves out
 * @param source the source's {@link NodeName}
 * @param terms how a tree relates to what the sink has
 */
public record Manifest(
    String name,
    boolean tree,
    long size,
    @Nullable Attributes attributes,
    Prefix skipped,
    String source,
    TreeTerms terms) {
  public static final int MAX_NAME_BYTES = 255;
  public static final long UNKNOWN_SIZE = -1;

  /** The manifest of every block but the first. It takes no bytes. */
  public static final Manifest NONE = of("", UNKNOWN_SIZE);

  static final int MAX_FIELD_BYTES = 128 + NodeName.MAX_BYTES;

  // The tags. Padding starts with a zero, and a reader skips a tag that it does not know.
  private static final byte PADDING = 0;
  private static final byte SIZE = 1;
  private static final byte TREE = 2;
  private static final byte ATTRIBUTES = 3;
  private static final byte SKIPPED = 4;
  private static final byte EXACT_TIME = 5;
  private static final byte SOURCE = 6;
  private static final byte ORIGIN = 7;
  private static final byte KEPT = 8;
  private static final byte MERGED = 9;

  public Manifest {
    if (Utf8Paths.bytes(name).length > MAX_NAME_BYTES) {
      throw new IllegalArgumentException("name too long: " + name);
    }
    source = NodeName.fit(source);
  }

  /** A manifest that names no source. */
  public Manifest(
      String name, boolean tree, long size, @Nullable Attributes attributes, Prefix skipped) {
    this(name, tree, size, attributes, skipped, NodeName.NONE, TreeTerms.NONE);
  }

  /** One file, whole, without its mode and time. */
  public static Manifest of(String name, long size) {
    return new Manifest(name, false, size, null, Prefix.NONE);
  }

  public Manifest skipping(Prefix prefix) {
    return new Manifest(name, tree, size, attributes, prefix, source, terms);
  }

  public Manifest sentBy(String node) {
    return new Manifest(name, tree, size, attributes, skipped, node, terms);
  }

  public Manifest on(TreeTerms other) {
    return new Manifest(name, tree, size, attributes, skipped, source, other);
  }

  byte[] fields() {
    ByteBuffer out = ByteBuffer.allocate(MAX_FIELD_BYTES);
    if (size != UNKNOWN_SIZE) {
      out.put(SIZE).put((byte) Long.BYTES).putLong(size);
    }
    if (tree) {
      out.put(TREE).put((byte) 0);
    }
    if (attributes != null) {
      attributes.write(out.put(ATTRIBUTES).put((byte) Attributes.BYTES));
    }
    if (attributes != null && attributes.needsExactTime()) {
      attributes.writeExactTime(out.put(EXACT_TIME).put((byte) Attributes.EXACT_TIME_BYTES));
    }
    if (skipped.bytes() > 0) {
      out.put(SKIPPED).put((byte) (Long.BYTES + Prefix.HASH_BYTES));
      out.putLong(skipped.bytes()).put(HexFormat.of().parseHex(skipped.sha256()));
    }
    if (!source.equals(NodeName.NONE)) {
      out.put(SOURCE).put((byte) source.length()).put(source.getBytes(US_ASCII));
    }
    if (terms.origin() != 0) {
      out.put(ORIGIN).put((byte) Long.BYTES).putLong(terms.origin());
    }
    if (terms.keptBytes() > 0) {
      out.put(KEPT).put((byte) Long.BYTES).putLong(terms.keptBytes());
    }
    if (terms.merged()) {
      out.put(MERGED).put((byte) 0);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Reads fields up to the padding; empty if one is cut short or out of range. */
  static Optional<Manifest> read(String name, ByteBuffer fields) {
    boolean tree = false;
    long size = UNKNOWN_SIZE;
    Attributes attributes = null;
    Prefix skipped = Prefix.NONE;
    String source = NodeName.NONE;
    long origin = 0;
    long keptBytes = 0;
    boolean merged = false;
    try {
      while (fields.hasRemaining() && fields.get(fields.position()) != PADDING) {
        byte tag = fields.get();
        ByteBuffer value = ByteBuffer.wrap(take(fields, Byte.toUnsignedInt(fields.get())));
        switch (tag) {
          case SIZE -> size = value.getLong();
          case TREE -> tree = true;
          case ATTRIBUTES -> attributes = Attributes.read(value);
          case SKIPPED -> skipped = prefix(value);
          case SOURCE -> source = NodeName.read(value);
          case ORIGIN -> origin = value.getLong();
          case KEPT -> keptBytes = value.getLong();
          case MERGED -> merged = true;
          case EXACT_TIME -> {
            Instant exact = Attributes.readExactTime(value).orElse(null);
            if (exact == null || attributes == null) {
              return Optional.empty();
            }
            attributes = new Attributes(attributes.mode(), exact);
          }
          default -> {}
        }
      }
    } catch (BufferUnderflowException cutShort) {
      return Optional.empty();
    }
    var terms = new TreeTerms(origin, keptBytes, merged);
    return size < UNKNOWN_SIZE
            || keptBytes < 0
            || (merged && !tree)
            || (skipped.bytes() <= 0 && !skipped.sha256().isEmpty())
        ? Optional.empty()
        : Optional.of(new Manifest(name, tree, size, attributes, skipped, source, terms));
  }

  private static Prefix prefix(ByteBuffer value) {
    return new Prefix(value.getLong(), HexFormat.of().formatHex(take(value, Prefix.HASH_BYTES)));
  }

  private static byte[] take(ByteBuffer in, int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }
}
