package batsnet.internal.source.block;

/**
 * Whether the next block may be compressed. A sink of an earlier release would store it as it is.
 */
public enum Compression {
  OFF,
  /** The sinks have yet to say whether they can expand it. A block that would gain much waits. */
  UNDECIDED,
  ON
}
