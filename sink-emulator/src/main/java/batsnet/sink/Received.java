package batsnet.sink;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * A transfer that is whole, verified and stored. Later releases may add methods, so do not
 * implement this.
 */
public interface Received {
  /** The {@link Incoming#id} that it had while it was under way. */
  long id();

  /** What to call it, safe to print: the name that it is stored under, if it has just one. */
  String name();

  /**
   * The files and folders that it has added, resolved against the folder that the sink was given.
   * For a part of a sync, they are all its new files. Empty if the sink writes to a stream.
   */
  List<Path> paths();

  /** How many files it has, at any depth. */
  long files();

  /** The size of those files. */
  long bytes();

  /** How much of that an earlier transfer had left, and this one did not carry. */
  long resumedBytes();

  /** The source, or the relay if the source is out of range. */
  InetSocketAddress from();

  /** The source's node name, safe to print. Empty if it runs release 0.2.0 or earlier. */
  Optional<String> source();

  /** The time since the sink took it on. */
  Duration duration();
}
