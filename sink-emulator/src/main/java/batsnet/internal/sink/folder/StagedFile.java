package batsnet.internal.sink.folder;

import batsnet.internal.jni.FileTimes;
import batsnet.internal.sink.Store.Stored;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Map;

/** A single file, whose bytes are the partial's data file itself. */
final class StagedFile implements Staged {
  private final Partial partial;
  private final Manifest manifest;
  private final FileChannel channel;
  private final AttributeWriter attributeWriter = new AttributeWriter();

  StagedFile(Partial partial, Manifest manifest) throws IOException {
    this.partial = partial;
    this.manifest = manifest;
    this.channel = partial.open(manifest);
  }

  @Override
  public void rewind(long bytes, Prefix.Hasher hasher) throws IOException {
    channel.truncate(bytes);
    Disk.hash(channel, hasher);
  }

  @Override
  public void append(byte[] content, int length) throws IOException {
    Disk.write(channel, content, 0, length);
  }

  @Override
  public void sync() throws IOException {
    channel.force(true);
  }

  @Override
  public Stored finish() throws IOException {
    attributeWriter.applyWhileStaged(manifest.attributes(), partial.data);
    if (manifest.attributes() != null && !FileTimes.keepsLocks()) {
      partial.lockAgain();
    }
    return Stored.file(manifest.name(), channel.size());
  }

  @Override
  public Map<Integer, Integer> finalModes() {
    Attributes attributes = manifest.attributes();
    return attributes != null && AttributeWriter.isWiderWhileStaged(attributes)
        ? Map.of(0, attributes.mode() & Disk.PERMISSION_BITS)
        : Map.of();
  }

  /** Does nothing, since the partial owns the channel and closes it when it gives up its lock. */
  @Override
  public void close() {}
}
