package batsnet.internal.tunnel;

/** When an end delivers a datagram that has overtaken another. */
public enum Ordering {
  /** After the earlier one, or once its own deadline is near. */
  ORDERED,
  /** At once. */
  UNORDERED
}
