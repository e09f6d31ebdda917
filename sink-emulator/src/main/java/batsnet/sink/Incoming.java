package batsnet.sink;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A transfer under way, at one moment. Later releases may add methods, so do not implement this.
 */
public interface Incoming {
  /** Tells this transfer from the others under way. Its {@link Received} has the same. */
  long id();

  /** The source, or the relay if the source is out of range. */
  InetSocketAddress from();

  /**
   * The source's node name, safe to print. It is known once a first block is decoded, unless the
   * source runs release 0.2.0 or earlier.
   */
  Optional<String> source();

  /** The name that it was sent under, safe to print. It is known once a first block is decoded. */
  Optional<String> name();

  /** The size of the content, once the name is known and unless it is a stream. */
  OptionalLong totalBytes();

  /** About how much of the content the sink has. */
  long bytes();

  /** How much of that an earlier transfer had left. */
  long resumedBytes();

  /** The time since the sink took it on. */
  Duration duration();
}
