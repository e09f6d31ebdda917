package batsnet.internal.udp;

/** The terms on which a socket takes its address. */
enum Binding {
  /** No other socket may have the port. */
  EXCLUSIVE,
  /** The same, on an address that no interface need have yet ({@code IP_FREEBIND}). */
  EARLY,
  /** The node's other sockets may have the port too ({@code SO_REUSEPORT}). */
  SHARED
}
