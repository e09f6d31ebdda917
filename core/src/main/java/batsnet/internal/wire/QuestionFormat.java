package batsnet.internal.wire;

import batsnet.internal.text.Utf8Paths;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A {@link Question} as bytes.
 *
 * <pre>
 * question = 1 span* | 2 (span, original (8))* | 3 digest* | 4
 * span     = first path, last path, bytes (8), digest (16)
 * path     = bytes shared with the path before (2), length of the rest (2), the rest
 * </pre>
 */
public final class QuestionFormat {
  private static final byte FOLDER = 1;
  private static final byte FOLDER_BEFORE_REMOVAL = 2;
  private static final byte LEFTOVERS = 3;
  private static final byte CLOSING = 4;

  private final ByteBuffer buffer;
  private byte[] previousPath = {};

  private QuestionFormat(ByteBuffer buffer) {
    this.buffer = buffer;
  }

  public static byte[] write(Question question) {
    ByteBuffer out = ByteBuffer.allocate(Question.MAX_BYTES);
    if (question instanceof Question.AboutFolder folder) {
      new QuestionFormat(out).writeSpans(folder);
    } else if (question instanceof Question.AboutLeftovers leftovers) {
      out.put(LEFTOVERS);
      leftovers.contents().forEach(content -> content.write(out));
    } else {
      out.put(CLOSING);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Empty if it is malformed, or of an unknown kind. */
  public static Optional<Question> read(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    var format = new QuestionFormat(in);
    try {
      Question question =
          switch (in.get()) {
            case FOLDER -> format.readSpans(false);
            case FOLDER_BEFORE_REMOVAL -> format.readSpans(true);
            case LEFTOVERS -> format.readContents();
            case CLOSING -> new Question.Closing();
            default -> null;
          };
      return Optional.ofNullable(in.hasRemaining() ? null : question);
    } catch (BufferUnderflowException | IndexOutOfBoundsException malformed) {
      return Optional.empty();
    }
  }

  private void writeSpans(Question.AboutFolder question) {
    buffer.put(question.precedesRemoval() ? FOLDER_BEFORE_REMOVAL : FOLDER);
    for (int i = 0; i < question.spans().size(); i++) {
      Span span = question.spans().get(i);
      writePath(span.first());
      writePath(span.last());
      span.digest().write(buffer.putLong(span.bytes()));
      if (question.precedesRemoval()) {
        buffer.putLong(question.originals().get(i));
      }
    }
  }

  private Question readSpans(boolean withOriginals) {
    List<Span> spans = new ArrayList<>();
    List<Long> originals = new ArrayList<>();
    while (buffer.hasRemaining() && spans.size() < SinkAnswer.MAX_ITEMS) {
      spans.add(new Span(readPath(), readPath(), buffer.getLong(), Digest.read(buffer)));
      if (withOriginals) {
        originals.add(buffer.getLong());
      }
    }
    return new Question.AboutFolder(spans, originals);
  }

  private Question readContents() {
    List<Digest> contents = new ArrayList<>();
    while (buffer.hasRemaining() && contents.size() < SinkAnswer.MAX_ITEMS) {
      contents.add(Digest.read(buffer));
    }
    return new Question.AboutLeftovers(contents);
  }

  private void writePath(TreePath path) {
    byte[] bytes = Utf8Paths.bytes(path.text());
    int shared =
        Arrays.equals(bytes, previousPath) ? bytes.length : Arrays.mismatch(bytes, previousPath);
    buffer.putChar((char) shared).putChar((char) (bytes.length - shared));
    buffer.put(bytes, shared, bytes.length - shared);
    previousPath = bytes;
  }

  private TreePath readPath() {
    int shared = Fields.within(buffer.getChar(), 0, previousPath.length);
    int length = Fields.within(shared + buffer.getChar(), 1, TreeFormat.MAX_PATH_BYTES);
    previousPath = Arrays.copyOf(previousPath, length);
    buffer.get(previousPath, shared, length - shared);
    return new TreePath(Utf8Paths.name(previousPath, 0, length));
  }
}
