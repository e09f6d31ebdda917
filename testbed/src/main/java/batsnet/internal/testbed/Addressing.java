package batsnet.internal.testbed;

/** How the source and the relays address the packets that they send toward the sinks. */
public enum Addressing {
  /** Each packet goes once, to all who hear it. */
  BROADCAST,
  /** Each packet goes to the next node alone, and from the last relay to each sink in turn. */
  UNICAST,

  /** The source finds the route, and how each node on it sends. */
  FOUND
}
