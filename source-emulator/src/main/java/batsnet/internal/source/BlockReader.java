package batsnet.internal.source;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Workers.Lane;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Envelope;
import batsnet.internal.wire.Manifest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Turns the input into blocks, one ahead of need. Reading, encrypting and precoding all happen off
 * the node's thread. A long file is cut into a small block, which is ready soon, and then blocks of
 * even size; a stream is cut when a block is full, or when the source has nothing else to send.
 */
final class BlockReader {
  private static final int CHUNK_BYTES = 256 << 10;

  /** How long a stream's first bytes wait for company. */
  private static final long LINGER_NS = 20_000_000;

  /** The result of a read: a count of bytes, -1 at the end, or what went wrong. */
  private record Chunk(int bytes, @Nullable String failure) {}

  private final Input input;
  private final SourceSettings settings;
  private final long transfer;
  private final EndpointKey key;
  private final Codec codec;
  private final NodeContext context;

  // A read that blocks must not hold the block's buffer, so it fills one of its own.
  private final byte[] chunkBuffer;
  private final byte[] blockBuffer;
  private @Nullable Chunk chunk;
  private int filledBytes;
  private long filledSinceNs;
  private long cutBytes;
  private int number;
  private boolean reading;
  private boolean sealing;
  private boolean atEnd;
  private boolean finished;
  private boolean closed;
  private @Nullable OpenBlock ready;
  private @Nullable String failure;

  BlockReader(
      Input input,
      SourceSettings settings,
      long transfer,
      EndpointKey key,
      Codec codec,
      NodeContext context) {
    this.input = input;
    this.settings = settings;
    this.transfer = transfer;
    this.key = key;
    this.codec = codec;
    this.context = context;
    blockBuffer = new byte[isLong() ? settings.maxBlockBytes() : blockBytes(contentCapacity())];
    chunkBuffer = new byte[Math.min(CHUNK_BYTES, blockBuffer.length)];
    atEnd = input.size() == 0;
  }

  /**
   * Starts the next job, and returns when to call again.
   *
   * @param hungry whether the source would send a new block at once
   */
  long advance(boolean hungry) {
    if (sealing || finished || failure != null) {
      return Long.MAX_VALUE;
    }
    if (chunk != null) {
      append(chunk);
    }
    boolean full = atEnd || filledBytes == contentCapacity();
    boolean lingering = hungry && isStream() && filledBytes > 0 && ready == null;
    if (ready == null && (full || (lingering && context.nowNs() >= filledSinceNs + LINGER_NS))) {
      seal();
      return Long.MAX_VALUE;
    }
    if (!full && !reading && failure == null) {
      read(cutBytes + filledBytes, Math.min(chunkBuffer.length, contentCapacity() - filledBytes));
    }
    return lingering ? filledSinceNs + LINGER_NS : Long.MAX_VALUE;
  }

  /** The next block, if it is ready. The caller closes its encoder. */
  @Nullable OpenBlock take() {
    OpenBlock block = ready;
    ready = null;
    return block;
  }

  /** Why the input cannot be read to its end, or null. */
  @Nullable String failure() {
    return failure;
  }

  void close() {
    closed = true;
    finished = true;
    if (ready != null) {
      ready.encoder.close();
      ready = null;
    }
  }

  private void read(long position, int maxBytes) {
    reading = true;
    context
        .workers()
        .submit(
            Lane.IO,
            () -> readChunk(position, maxBytes),
            result -> {
              reading = false;
              chunk = result;
            });
  }

  private Chunk readChunk(long position, int maxBytes) {
    try {
      return new Chunk(input.read(position, chunkBuffer, maxBytes), null);
    } catch (IOException e) {
      return new Chunk(0, "cannot send " + input.name() + ": " + e.getMessage());
    }
  }

  private void append(Chunk read) {
    chunk = null;
    failure = read.failure();
    if (read.bytes() > 0) {
      filledSinceNs = filledBytes == 0 ? context.nowNs() : filledSinceNs;
      System.arraycopy(chunkBuffer, 0, blockBuffer, filledBytes, read.bytes());
      filledBytes += read.bytes();
    }
    atEnd = read.bytes() < 0 || cutBytes + filledBytes == input.size();
  }

  private void seal() {
    Envelope envelope = new Envelope(filledBytes, manifest(), atEnd);
    int bytes = blockBytes(filledBytes);
    int sealed = number++;
    if (number == Integer.MAX_VALUE) {
      failure = "the stream has used up its 2^31 block numbers; start a new transfer";
    }
    cutBytes += filledBytes;
    filledBytes = 0;
    finished = atEnd;
    sealing = true;
    context.workers().submit(Lane.COMPUTE, () -> encode(envelope, sealed, bytes), this::offer);
  }

  private OpenBlock encode(Envelope envelope, int block, int bytes) {
    envelope.seal(key, transfer, block, blockBuffer, bytes);
    int payloadBytes = settings.payloadBytes();
    Block code =
        Data.code(transfer, block, bytes / payloadBytes, settings.batchSize(), payloadBytes);
    return new OpenBlock(block, code, codec.encoder(code, blockBuffer), envelope.contentBytes());
  }

  private void offer(OpenBlock block) {
    sealing = false;
    ready = block;
    if (closed) {
      close();
    }
  }

  /** The content that the block being filled takes. */
  private int contentCapacity() {
    int overhead = Envelope.overheadBytes(manifest());
    if (isStream()) {
      return settings.maxBlockBytes() - overhead;
    }
    if (number == 0 && isLong()) {
      return settings.openingBlockBytes() - overhead;
    }
    int trailer = Envelope.overheadBytes(Manifest.NONE);
    long left = input.size() - cutBytes;
    long leftWithName = left + overhead - trailer;
    long blocks = Math.max(1, ceilDiv(leftWithName, settings.maxBlockBytes() - trailer));
    long packets = ceilDiv(ceilDiv(leftWithName, blocks) + trailer, settings.payloadBytes());
    return (int) Math.min(left, packets * settings.payloadBytes() - overhead);
  }

  private int blockBytes(int contentBytes) {
    int payloadBytes = settings.payloadBytes();
    return (int) ceilDiv(contentBytes + Envelope.overheadBytes(manifest()), payloadBytes)
        * payloadBytes;
  }

  private Manifest manifest() {
    return number == 0 ? Manifest.of(input.name(), input.size()) : Manifest.NONE;
  }

  private boolean isLong() {
    return isStream() || input.size() > settings.maxBlockBytes();
  }

  private boolean isStream() {
    return input.size() == Input.UNKNOWN_SIZE;
  }

  private static long ceilDiv(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}
