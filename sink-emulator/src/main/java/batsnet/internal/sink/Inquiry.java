package batsnet.internal.sink;

import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.QuestionFormat;
import batsnet.internal.wire.SinkAnswer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transfer whose content is a {@link Question}. It stores nothing, and has the store answer. */
final class Inquiry implements Store.Entry {
  /** An answer, and whether its question has closed a sync. */
  record Reply(SinkAnswer answer, boolean closing) {}

  private final Store store;
  private final Manifest manifest;
  private ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private @Nullable Reply reply;

  Inquiry(Store store, Manifest manifest) {
    this.store = store;
    this.manifest = manifest;
  }

  /** Null until {@link #commit}. */
  @Nullable Reply reply() {
    return reply;
  }

  @Override
  public void append(byte[] content, int length) throws IOException {
    if (bytes.size() + length > Question.MAX_BYTES) {
      throw new IOException("the source's question is too long");
    }
    bytes.write(content, 0, length);
  }

  @Override
  public Store.Stored commit() throws IOException {
    Question question =
        QuestionFormat.read(bytes.toByteArray())
            .orElseThrow(() -> new IOException("the source's question is malformed"));
    discard();
    reply = new Reply(store.answer(question, manifest), question instanceof Question.Closing);
    return new Store.Stored(List.of(), 0, 0);
  }

  @Override
  public void discard() {
    bytes = new ByteArrayOutputStream();
  }
}
