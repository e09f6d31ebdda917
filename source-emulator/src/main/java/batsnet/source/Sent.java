package batsnet.source;

import java.time.Duration;

/**
 * A transfer that the sink has confirmed. Later releases may add methods, so do not implement this.
 */
public interface Sent {
  /** The size of the content. */
  long bytes();

  /** The time since the first packet left. */
  Duration duration();
}
