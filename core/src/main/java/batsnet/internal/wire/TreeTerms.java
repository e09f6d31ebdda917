package batsnet.internal.wire;

/**
 * How a tree, or a question, relates to what its sink has already.
 *
 * @param origin the same whenever one source sends one folder, whatever is in it; or 0
 * @param keptBytes how much content the stream leaves out, since the sink has kept it
 * @param merged the files go into the sink's folders of the same names, as a part of a sync
 */
public record TreeTerms(long origin, long keptBytes, boolean merged) {
  public static final TreeTerms NONE = of(0);

  /** The terms of a whole tree that gets a name of its own. */
  public static TreeTerms of(long origin) {
    return new TreeTerms(origin, 0, false);
  }
}
