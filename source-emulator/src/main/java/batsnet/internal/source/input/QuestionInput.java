package batsnet.internal.source.input;

import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.QuestionFormat;
import batsnet.internal.wire.TreeTerms;

/** A {@link Question}, as the content of a transfer. */
public final class QuestionInput implements Input {
  private final byte[] bytes;
  private final Manifest manifest;
  private final boolean closing;

  /** {@code name} and {@code origin} are those of what it is about. */
  public QuestionInput(Question question, String name, long origin) {
    bytes = QuestionFormat.write(question);
    manifest = Manifest.of(name, bytes.length).on(TreeTerms.of(origin));
    closing = question instanceof Question.Closing;
  }

  @Override
  public String name() {
    return manifest.name();
  }

  @Override
  public long size() {
    return bytes.length;
  }

  @Override
  public Manifest manifest() {
    return manifest;
  }

  @Override
  public long contentId(EndpointKey key) {
    return Probe.questionId(manifest.terms().origin());
  }

  @Override
  public boolean isOfSync() {
    return true;
  }

  @Override
  public boolean needsFarewell() {
    return closing;
  }

  @Override
  public int read(long position, byte[] into, int maxBytes) {
    System.arraycopy(bytes, (int) position, into, 0, maxBytes);
    return maxBytes;
  }
}
