package batsnet.internal.wire;

import java.nio.ByteBuffer;

/**
 * What a copy keeps of a file or folder besides its name and content.
 *
 * @param mode the nine permission bits; set-id and sticky bits are dropped
 * @param modifiedNs the modification time, since 1970
 */
public record Attributes(int mode, long modifiedNs) {
  static final int BYTES = 10;

  public Attributes {
    mode &= 0777;
  }

  static Attributes read(ByteBuffer in) {
    return new Attributes(in.getChar(), in.getLong());
  }

  void write(ByteBuffer out) {
    out.putChar((char) mode).putLong(modifiedNs);
  }
}
