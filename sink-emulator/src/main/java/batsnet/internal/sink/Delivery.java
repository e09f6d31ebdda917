package batsnet.internal.sink;

import batsnet.internal.text.Printable;
import batsnet.internal.text.Utf8Paths;
import batsnet.sink.Received;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A stored transfer, as the API shows it.
 *
 * @param folder null for a stream
 */
record Delivery(@Nullable Path folder, Store.Stored stored, Progress progress) implements Received {
  @Override
  public long id() {
    return progress.id();
  }

  @Override
  public String name() {
    List<String> names = stored.names();
    return Printable.of(names.size() == 1 ? names.get(0) : progress.manifest().name());
  }

  @Override
  public List<Path> paths() {
    return folder == null
        ? List.of()
        : stored.names().stream().map(Utf8Paths::exact).map(folder::resolve).toList();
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
  public Optional<String> source() {
    return progress.source();
  }

  @Override
  public Duration duration() {
    return progress.duration();
  }
}
