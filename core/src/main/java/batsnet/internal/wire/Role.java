package batsnet.internal.wire;

/** The part that a node plays. */
public enum Role {
  SOURCE,
  RELAY,
  SINK
}
