package batsnet.internal.sink;

import batsnet.internal.text.Printable;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.NodeName;
import batsnet.sink.Incoming;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * How far a transfer has come at the sink.
 *
 * @param manifest {@link Manifest#NONE} until the first block has been decoded
 * @param bytes what is stored, what was skipped, and the rank of the blocks under way
 */
public record Progress(
    long id, InetSocketAddress from, Manifest manifest, long bytes, Duration duration)
    implements Incoming {
  @Override
  public Optional<String> name() {
    return manifest.name().isEmpty()
        ? Optional.empty()
        : Optional.of(Printable.of(manifest.name()));
  }

  @Override
  public Optional<String> source() {
    return Optional.of(manifest.source()).filter(name -> !name.equals(NodeName.NONE));
  }

  @Override
  public OptionalLong totalBytes() {
    return manifest.size() == Manifest.UNKNOWN_SIZE
        ? OptionalLong.empty()
        : OptionalLong.of(manifest.size());
  }

  @Override
  public long resumedBytes() {
    return manifest.skipped().bytes() + manifest.terms().keptBytes();
  }
}
