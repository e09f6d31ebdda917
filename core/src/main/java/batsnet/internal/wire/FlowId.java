package batsnet.internal.wire;

/**
 * How the identifiers of one source's flows are related. Its streams, or up to 16 transfers in a
 * row, differ only in four bits, and it checks their path under the complement. All of these are
 * one <em>family</em>, and take one route.
 */
public final class FlowId {
  /** The fourth hexadecimal digit, which is the last that logs and pages show. */
  private static final int STREAM_SHIFT = 48;

  private static final long STREAM_MASK = (Limits.MAX_STREAMS - 1L) << STREAM_SHIFT;

  private FlowId() {}

  /** The identifier of a source's stream, by its index. The first has the source's own. */
  public static long ofStream(long source, int index) {
    return source ^ ((long) index << STREAM_SHIFT);
  }

  /** A number that is the same for all identifiers of a family. */
  public static long family(long id) {
    return (id < 0 ? ~id : id) & ~STREAM_MASK;
  }
}
