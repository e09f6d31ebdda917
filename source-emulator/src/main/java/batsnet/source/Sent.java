package batsnet.source;

import java.time.Duration;
import java.util.List;

/**
 * A transfer that enough sinks have confirmed. Later releases may add methods, so do not implement
 * this.
 */
public interface Sent {
  /** The size of the content: of all its files, or for a sync of those that were sent. */
  long bytes();

  /** How many files that is, at any depth. */
  long files();

  /** How many files and folders could not be read, and were left out. The log names each. */
  long unreadable();

  /** How many links, devices, pipes and sockets were left out. The log names each. */
  long skipped();

  /** How much of the content was not sent, since every sink had kept it of an earlier transfer. */
  long resumedBytes();

  /** How many files a sync did not send, since every sink had them. */
  long unchanged();

  /** How many files a sync has deleted here. */
  long removed();

  /** Each sink that answered, whether it has confirmed or not. */
  List<SinkResult> sinks();

  /**
   * The names of the relays on the last route, nearest first. With addresses given by hand there
   * are none.
   */
  List<String> path();

  /**
   * The time from the first packet of data until the last sink had its result; or all of a sync's.
   */
  Duration duration();
}
