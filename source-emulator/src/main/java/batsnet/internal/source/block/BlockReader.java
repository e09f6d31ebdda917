package batsnet.internal.source.block;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.source.input.Input;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Deflated;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Envelope;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Turns the input into blocks, one ahead of need. Reading, compressing, encrypting and precoding
 * all happen off the node's thread. A block is cut when it is full; a stream's also when the source
 * has nothing else to send.
 */
public final class BlockReader {
  private static final int CHUNK_BYTES = 256 << 10;

  /** How long a stream's first bytes wait for more to share their block. */
  private static final long LINGER_NS = 20_000_000;

  /**
   * A block of fewer packets takes less time as it is than the wait for the sinks' greetings would.
   */
  private static final int LEAST_WAITING_PACKETS = 16;

  /** Compressing a block may always take this long, since the time of a small one says little. */
  private static final long LEAST_COMPRESSING_NS = 5_000_000;

  private enum Reading {
    IDLE,
    UNDER_WAY,
    /** {@link #chunk} holds a result, which waits until the block's buffer is free. */
    RETURNED,
    AT_END
  }

  private enum Cutting {
    /** Hashing the content that the sink already has. */
    SKIPPING,
    FILLING,
    /** A worker has the block's buffer. */
    SEALING,
    /** The last block is made, or the input has failed. */
    FINISHED,
    CLOSED
  }

  /** The result of a read: a count of bytes, -1 at the end, or what went wrong. */
  private record Chunk(int bytes, @Nullable String failure) {}

  private final Input input;
  private final BlockSettings settings;
  private final long skipBytes;
  private final long transfer;
  private final EndpointKey key;
  private final Codec codec;
  private final NodeContext context;
  private final Prefix.@Nullable Hasher skipped;

  // A read that blocks must not hold the block's buffer, so it fills one of its own.
  private final byte[] chunkBuffer;
  private byte[] blockBuffer = {};
  private Reading reading;
  private Cutting cutting = Cutting.SKIPPING;
  private Chunk chunk = new Chunk(0, null);
  private Manifest manifest;
  private long position;
  private long skippedBytes;
  private int capacity;
  private int filledBytes;
  private long filledSinceNs;
  private int number;
  private Compression compression = Compression.OFF;
  private boolean hasCompressed;
  private boolean heldBack;
  private @Nullable OpenBlock ready;
  private @Nullable String failure;

  /** The first {@code skipBytes} of the input are hashed into the manifest, and not sent. */
  public BlockReader(
      Input input,
      BlockSettings settings,
      long skipBytes,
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
    manifest = input.manifest().sentBy(settings.source());
    this.skipBytes = Math.min(skipBytes, exactSize());
    skipped = skipBytes > 0 ? new Prefix.Hasher() : null;
    chunkBuffer = new byte[(int) Math.min(CHUNK_BYTES, exactSize())];
    reading = exactSize() == 0 ? Reading.AT_END : Reading.IDLE;
  }

  /**
   * Starts the next job, and returns when to call again.
   *
   * @param sourceIsWaiting whether the source would send a new block at once
   */
  public long advance(boolean sourceIsWaiting) {
    if (reading == Reading.RETURNED
        && (cutting == Cutting.SKIPPING || cutting == Cutting.FILLING)) {
      takeChunk();
    }
    if (cutting == Cutting.SKIPPING) {
      skip();
    }
    return cutting == Cutting.FILLING ? fill(sourceIsWaiting) : Long.MAX_VALUE;
  }

  public void setCompression(Compression next) {
    compression = next;
    heldBack &= next == Compression.UNDECIDED;
  }

  /** Whether any block so far may be compressed. */
  public boolean hasCompressed() {
    return hasCompressed;
  }

  /** Whether a block waits until it is known if the sinks can expand it. */
  public boolean isHeldBack() {
    return heldBack;
  }

  /** The next block, if it is ready. The caller closes its encoder. */
  public @Nullable OpenBlock take() {
    OpenBlock block = ready;
    ready = null;
    return block;
  }

  /** How much of the input has been left out so far. */
  public long skippedBytes() {
    return skippedBytes;
  }

  /** Why the input cannot be read to its end, or null. */
  public @Nullable String failure() {
    return failure;
  }

  public void close() {
    cutting = Cutting.CLOSED;
    if (ready != null) {
      ready.encoder.close();
      ready = null;
    }
  }

  /** Where the input is known to end. A stream or a tree ends only when a read says so. */
  private long exactSize() {
    return input.size() == Input.UNKNOWN_SIZE || input.manifest().tree()
        ? Long.MAX_VALUE
        : input.size();
  }

  private void skip() {
    if (position == skipBytes || reading == Reading.AT_END) {
      manifest = skipped == null ? manifest : manifest.skipping(skipped.prefix());
      beginBlock();
    } else if (reading == Reading.IDLE) {
      read(skipBytes - position, skipped);
    }
  }

  private long fill(boolean sourceIsWaiting) {
    boolean full = reading == Reading.AT_END || filledBytes == capacity;
    boolean lingering =
        sourceIsWaiting && input.size() == Input.UNKNOWN_SIZE && filledBytes > 0 && ready == null;
    boolean due =
        ready == null && (full || (lingering && context.nowNs() >= filledSinceNs + LINGER_NS));
    heldBack =
        heldBack
            || (due && compression == Compression.UNDECIDED && mayCompress(LEAST_WAITING_PACKETS));
    if (due && !heldBack) {
      seal();
      return Long.MAX_VALUE;
    }
    if (!full && reading == Reading.IDLE) {
      read(capacity - filledBytes, null);
    }
    return lingering && !heldBack ? filledSinceNs + LINGER_NS : Long.MAX_VALUE;
  }

  private boolean mayCompress(int leastPackets) {
    return filledBytes > leastPackets * settings.payloadBytes()
        && Deflated.mayPay(blockBuffer, filledBytes);
  }

  private void beginBlock() {
    cutting = Cutting.FILLING;
    BlockSizes sizes = sizes();
    long left = input.size() >= position ? input.size() - position : Input.UNKNOWN_SIZE;
    capacity =
        (int) Math.min(sizes.contentBytes(left, manifest, number == 0), exactSize() - position);
    if (blockBuffer.length < sizes.blockBytes(capacity, manifest)) {
      blockBuffer = new byte[sizes.blockBytes(capacity, manifest)];
    }
  }

  /**
   * The block sizes for now. Slow lines get small blocks only to make resuming cheap, so a stream,
   * which is never resumed, gets the largest.
   */
  private BlockSizes sizes() {
    boolean stream = input.size() == Input.UNKNOWN_SIZE;
    return settings
        .blockSizes(stream ? Transmitter.NO_CAP : context.transmitter().bitsPerSecond())
        .preferring(input.preferredBlockBytes());
  }

  private void read(long wanted, Prefix.@Nullable Hasher hasher) {
    reading = Reading.UNDER_WAY;
    long from = position;
    int maxBytes = (int) Math.min(wanted, chunkBuffer.length);
    context
        .workers()
        .submit(
            JobKind.IO,
            () -> readChunk(from, maxBytes, hasher),
            result -> {
              reading = Reading.RETURNED;
              chunk = result;
            });
  }

  private Chunk readChunk(long from, int maxBytes, Prefix.@Nullable Hasher hasher) {
    try {
      int count = input.read(from, chunkBuffer, maxBytes);
      if (hasher != null && count > 0) {
        hasher.add(chunkBuffer, 0, count);
      }
      return new Chunk(count, null);
    } catch (IOException e) {
      return new Chunk(
          0, "cannot send " + Printable.of(input.name()) + ": " + FileErrors.reason(e));
    }
  }

  private void takeChunk() {
    int bytes = Math.max(0, chunk.bytes());
    position += bytes;
    reading = chunk.bytes() < 0 || position == exactSize() ? Reading.AT_END : Reading.IDLE;
    if (chunk.failure() != null) {
      fail(chunk.failure());
    } else if (cutting == Cutting.SKIPPING) {
      skippedBytes = position;
    } else {
      filledSinceNs = filledBytes == 0 ? context.nowNs() : filledSinceNs;
      System.arraycopy(chunkBuffer, 0, blockBuffer, filledBytes, bytes);
      filledBytes += bytes;
    }
  }

  private void seal() {
    if (number == Integer.MAX_VALUE) {
      fail("the stream has used up its 2^31 block numbers; start a new transfer");
      return;
    }
    Envelope envelope = new Envelope(filledBytes, manifest, reading == Reading.AT_END);
    BlockSizes sizes = sizes();
    long compressingNs = compression == Compression.ON && mayCompress(1) ? compressingNs() : 0;
    hasCompressed |= compressingNs > 0;
    int sealed = number++;
    filledBytes = 0;
    manifest = Manifest.NONE;
    cutting = Cutting.SEALING;
    context
        .workers()
        .submit(
            JobKind.COMPUTE,
            () -> encode(envelope, sealed, sizes, compressingNs),
            block -> offer(block, envelope.last()));
  }

  /** Half the time that the block would take on the line as it is. The rest is for coding it. */
  private long compressingNs() {
    return Math.max(
        LEAST_COMPRESSING_NS,
        Pacer.durationNs(filledBytes, context.transmitter().bitsPerSecond()) / 2);
  }

  /** The time for compressing is the processor's, and so never virtual. */
  private OpenBlock encode(Envelope envelope, int block, BlockSizes sizes, long compressingNs) {
    long startNs = System.nanoTime();
    int length =
        compressingNs == 0
            ? envelope.contentBytes()
            : Deflated.compress(
                blockBuffer,
                envelope.contentBytes(),
                () -> (double) (System.nanoTime() - startNs) / compressingNs);
    int bytes = sizes.blockBytes(length, envelope.manifest());
    new Envelope(length, envelope.manifest(), envelope.last(), length < envelope.contentBytes())
        .seal(key, transfer, block, blockBuffer, bytes);
    int payloadBytes = settings.payloadBytes();
    Block code =
        Data.code(transfer, block, bytes / payloadBytes, settings.batchSize(), payloadBytes);
    return new OpenBlock(block, code, codec.encoder(code, blockBuffer), envelope.contentBytes());
  }

  private void offer(OpenBlock block, boolean last) {
    ready = block;
    if (cutting == Cutting.CLOSED) {
      close();
    } else if (last) {
      cutting = Cutting.FINISHED;
    } else {
      beginBlock();
    }
  }

  private void fail(String reason) {
    failure = reason;
    cutting = Cutting.FINISHED;
  }
}
