package batsnet.internal.link;

/**
 * Credit for packets that crossed a link but overflowed the node's own socket. The kernel does not
 * say whose they were, so all of a node's {@link SequenceWindow}s share one credit and spend it on
 * the next gaps that they see. Not thread-safe.
 */
public final class SocketDrops {
  /**
   * Credit lasts for one to two generations of this many accepted packets. What is unspent by then
   * was somebody else's traffic, and would hide real loss.
   */
  private static final int GENERATION = 2048;

  private long young;
  private long old;
  private int accepted;

  /** Starts with no credit. */
  public SocketDrops() {}

  /** Adds packets that the socket has dropped since the last call. */
  public void add(long packets) {
    young += Math.max(0, packets);
  }

  /** Notes an accepted packet, and says how many of those missing just before it are covered. */
  int cover(int missing) {
    long fromOld = Math.min(missing, old);
    long fromYoung = Math.min(missing - fromOld, young);
    old -= fromOld;
    young -= fromYoung;
    if (++accepted == GENERATION) {
      accepted = 0;
      old = young;
      young = 0;
    }
    return (int) (fromOld + fromYoung);
  }
}
