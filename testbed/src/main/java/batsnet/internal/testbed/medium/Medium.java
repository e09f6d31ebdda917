package batsnet.internal.testbed.medium;

/** What carries frames between hosts, and so decides how long each waits and whom it reaches. */
public interface Medium {
  /** Gives a new host its network interface. */
  void attach(Host host);

  /** Takes a frame from its sender, or drops it without a word if the sender's queue is full. */
  void send(LinkFrame frame);

  /** When a host may hand over its next frame. A medium with queues never makes it wait. */
  default long readyNs(Host host) {
    return 0;
  }
}
