package batsnet.internal.sink;

import batsnet.internal.text.Printable;
import batsnet.sink.Received;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;

/** A stored transfer, as the API shows it. */
record Delivery(Store.Stored stored, Progress progress) implements Received {
  @Override
  public String name() {
    return Printable.of(names().size() == 1 ? names().get(0) : progress.manifest().name());
  }

  @Override
  public List<String> names() {
    return List.copyOf(stored.names());
  }

  @Override
  public long files() {
    return stored.files();
  }

  @Override
  public long bytes() {
    return stored.bytes();
  }

  @Override
  public long resumedBytes() {
    return Math.min(progress.resumedBytes(), bytes());
  }

  @Override
  public InetSocketAddress from() {
    return progress.from();
  }

  @Override
  public Duration duration() {
    return progress.duration();
  }
}
