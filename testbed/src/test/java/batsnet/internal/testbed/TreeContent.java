package batsnet.internal.testbed;

import batsnet.internal.source.input.Input;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;

/**
 * Content in memory as the protocol sees a folder: of a length that is only estimated, and perhaps
 * in small blocks. A {@link MemoryStore} keeps it as the stream that it is.
 */
record TreeContent(Content content, long size, long preferredBlockBytes) implements Input {
  @Override
  public String name() {
    return content.name();
  }

  @Override
  public Manifest manifest() {
    return new Manifest(name(), true, size, null, Prefix.NONE);
  }

  @Override
  public byte[] fingerprint() {
    return content.fingerprint();
  }

  @Override
  public int read(long position, byte[] into, int maxBytes) {
    int count = (int) Math.min(maxBytes, content.size() - position);
    return count == 0 ? -1 : content.read(position, into, count);
  }
}
