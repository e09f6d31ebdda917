package batsnet.internal.map;

import java.util.function.Function;

/** A running node, whose {@link Mapper} any thread may ask. */
public interface Mapped {
  /**
   * Asks on the node's own thread, and waits for the answer.
   *
   * @throws IllegalStateException if the node has stopped
   */
  <T> T askMapper(Function<Mapper, T> question);
}
