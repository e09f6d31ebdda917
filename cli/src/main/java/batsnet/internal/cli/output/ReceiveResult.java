package batsnet.internal.cli.output;

import batsnet.internal.text.Utf8Paths;
import batsnet.internal.transport.Peers;
import batsnet.sink.Received;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A line of {@code receive --json}; the components are its fields. */
public record ReceiveResult(
    String name,
    List<String> paths,
    long files,
    long bytes,
    long resumedBytes,
    double seconds,
    String from,
    @Nullable String source) {
  public static ReceiveResult of(Path folder, Received transfer) {
    String prefix = folder.toString().endsWith("/") ? folder.toString() : folder + "/";
    return new ReceiveResult(
        transfer.name(),
        transfer.paths().stream().map(path -> prefix + below(folder, path)).toList(),
        transfer.files(),
        transfer.bytes(),
        transfer.resumedBytes(),
        transfer.duration().toNanos() / 1e9,
        Peers.name(transfer.from()),
        transfer.source().orElse(null));
  }

  /** The part of a path that follows the folder, with the bytes that it has on the disk. */
  private static String below(Path folder, Path path) {
    String name = Utf8Paths.fileName(path);
    Path parent = path.getParent();
    return parent == null || parent.equals(folder) ? name : below(folder, parent) + "/" + name;
  }
}
