package batsnet.internal.wire;

import java.util.List;

/**
 * What a source asks its sinks before it sends files. A question is the content of a transfer of
 * its own, which stores nothing, and whose confirmation carries the {@link SinkAnswer}.
 */
public sealed interface Question {
  /** The longest that a question can be. */
  int MAX_BYTES = SinkAnswer.MAX_ITEMS * (2 * TreeFormat.MAX_PATH_BYTES + 64);

  /**
   * Which of these spans, in sorted order, does the sink's folder hold?
   *
   * @param originals empty unless the source will delete what is held. It then has a number for
   *     each span, which tells the source's first entry of it from any copy
   */
  record AboutFolder(List<Span> spans, List<Long> originals) implements Question {
    public boolean precedesRemoval() {
      return !originals.isEmpty();
    }
  }

  /** Which of these contents has the sink kept of unfinished trees with the question's origin? */
  record AboutLeftovers(List<Digest> contents) implements Question {
    /** Of a file that was cut off, a sink keeps a multiple of this. */
    public static final int PIECE_BYTES = 1 << 20;
  }

  /** Asks nothing, and tells a sink that takes one transfer that a sync is complete. */
  record Closing() implements Question {}
}
