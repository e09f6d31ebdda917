package batsnet.internal.testbed.medium;

/** A packet as a {@link Medium} sees it. */
public interface LinkFrame {
  Host sender();

  /** The size of the IP packet. */
  int wireBytes();

  /** Whether the frame has one receiver, which on a radio acknowledges it. */
  boolean isUnicast();

  /** Whether a host would take the frame in. */
  boolean isFor(Host host);

  /** Whether a unicast is meant for a host, whose radio acknowledges it even if nothing listens. */
  default boolean isAddressedTo(Host host) {
    return isFor(host);
  }

  void arriveAt(Host host);

  /** Hands a unicast for another host to a host's monitor. */
  default void overhearAt(Host host) {}
}
