package batsnet.internal.source.block;

import batsnet.internal.source.input.Input;
import batsnet.internal.wire.Envelope;
import batsnet.internal.wire.Manifest;

/**
 * Where content is cut into blocks. Long content starts with a small block, which is ready soon and
 * tells the sink early what is coming. The rest is cut evenly, since a short block decodes less
 * efficiently.
 */
record BlockSizes(int payloadBytes, int openingBytes, int maxBytes) {
  /** The smallest block, in packets, unless the input pauses or ends. */
  static final int LEAST_PACKETS = 256;

  /**
   * The content that the next block takes.
   *
   * @param left what is still to be cut, or {@link Input#UNKNOWN_SIZE}
   * @param manifest what the block carries besides
   */
  int contentBytes(long left, Manifest manifest, boolean first) {
    int overhead = Envelope.overheadBytes(manifest);
    // A sink checks what a resumed tree leaves out only once it has the first block.
    if (first && manifest.tree() && manifest.skipped().bytes() > 0 && left > openingBytes) {
      return openingBytes - overhead;
    }
    if (left == Input.UNKNOWN_SIZE || left + overhead <= maxBytes) {
      return maxBytes - overhead;
    }
    if (first && left > maxBytes) {
      return openingBytes - overhead;
    }
    int trailer = Envelope.overheadBytes(Manifest.NONE);
    long leftWithManifest = left + overhead - trailer;
    long blocks = ceilDiv(leftWithManifest, maxBytes - trailer);
    long packets = ceilDiv(ceilDiv(leftWithManifest, blocks) + trailer, payloadBytes);
    return (int) (packets * payloadBytes - overhead);
  }

  /**
   * These sizes, lowered toward {@code bytes} but not below {@link #LEAST_PACKETS}, so that blocks
   * still decode well.
   */
  BlockSizes preferring(long bytes) {
    int most =
        (int) Math.min(maxBytes, Math.max(LEAST_PACKETS, bytes / payloadBytes) * payloadBytes);
    return new BlockSizes(payloadBytes, Math.min(openingBytes, most), most);
  }

  /** The size of the block that holds this much content: whole packets. */
  int blockBytes(int contentBytes, Manifest manifest) {
    return (int) ceilDiv(contentBytes + Envelope.overheadBytes(manifest), payloadBytes)
        * payloadBytes;
  }

  private static long ceilDiv(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
