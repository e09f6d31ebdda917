package batsnet.internal.source;

import batsnet.internal.code.Codec;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.route.Demand;
import batsnet.internal.source.block.BlockReader;
import batsnet.internal.source.block.BlockWindow;
import batsnet.internal.source.block.Compression;
import batsnet.internal.source.block.Degrees;
import batsnet.internal.source.block.OpenBlock;
import batsnet.internal.source.block.SinkWindow;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Receipt;
import org.jspecify.annotations.Nullable;

/** One pass over the input under one random identifier: the stream of data packets. */
final class Transfer {
  final long id;

  /** How much of the start of the input it is to leave out. */
  final long skipBytes;

  /** How much content it leaves out within a tree, since the sinks have kept it. */
  final long keptBytes;

  private final SourceSettings settings;
  private final NodeContext context;
  private final boolean pipe;
  private final BlockReader reader;
  private final BlockWindow window;
  private final Degrees degrees;

  /** Stands for whoever may be listening, until a sink has answered. */
  private final SinkWindow presumed;

  private boolean keepFirstBlock = true;
  private long addedBytes;

  // The batch being sent.
  private @Nullable OpenBlock block;
  private int batch;
  private int degree;
  private int index;
  private int batchPackets;

  Transfer(
      long id,
      Input input,
      SourceSettings settings,
      long skipBytes,
      EndpointKey key,
      Codec codec,
      NodeContext context) {
    this.id = id;
    context.host().announce(id);
    this.skipBytes = skipBytes;
    this.keptBytes = input.manifest().terms().keptBytes();
    this.settings = settings;
    this.context = context;
    this.pipe = input.size() == Input.UNKNOWN_SIZE;
    this.reader =
        new BlockReader(input, settings.blockSettings(), skipBytes, id, key, codec, context);
    this.window = new BlockWindow(settings.batchSize(), (int) id);
    this.presumed = window.addSink();
    this.degrees = new Degrees(context, settings.batchSize());
  }

  /** Keeps the reader going, and returns when to call again. */
  long advance(boolean keepFirstBlock, Compression compression) {
    reader.setCompression(compression);
    this.keepFirstBlock = keepFirstBlock;
    retire();
    long readerNs = reader.advance(window.hasRoom() && window.oldestInNeed() == null);
    OpenBlock waiting = window.nextToRetry(roundTripNs());
    long retryNs = waiting == null ? Long.MAX_VALUE : waiting.retryNs(roundTripNs());
    return retryNs > context.nowNs() ? Math.min(readerNs, retryNs) : readerNs;
  }

  /** Writes the next data packet, if there is one. */
  boolean poll(Packet packet) {
    OpenBlock current = block != null ? block : startBatch();
    if (current == null) {
      return false;
    }
    Data data = packet.data();
    data.begin(PacketType.SOURCE_DATA, id, settings.batchSize(), settings.payloadBytes());
    data.label(current.number, batch, current.code.packets(), degree);
    data.setIndex(index);
    current.encoder.copyPacket(index, packet.bytes(), data.payloadOffset());
    current.sent(context.nowNs());
    block = ++index < batchPackets ? current : null;
    return true;
  }

  /** Whether a sink that has nothing of this transfer yet could still get all of it. */
  boolean holdsFirstBlock() {
    return window.holdsFirstBlock();
  }

  /** Whether only a current sink can make sense of what it has sent, or is about to. */
  boolean needsCurrentSink() {
    return keptBytes > 0 || reader.hasCompressed();
  }

  /** Whether its first block may be long in coming. */
  boolean startsSlowly() {
    return keptBytes > 0 || reader.isHeldBack();
  }

  SinkWindow addSink() {
    window.removeSink(presumed);
    return window.addSink();
  }

  void removeSink(SinkWindow sink) {
    window.removeSink(sink);
  }

  /**
   * Takes a sink's receipt, and tells whether it has moved on since its last. A sink overhears the
   * first batches one hop's delay before it learns of its relay, and takes them to be over. So for
   * a little longer than that, they stay in flight whatever it says.
   */
  boolean update(SinkWindow sink, Receipt receipt, long sinceFirstReceiptNs) {
    if (sinceFirstReceiptNs >= context.transmitter().roundTripNs() * 2 / 3) {
      window.land(sink, receipt);
    }
    return window.update(sink, receipt);
  }

  boolean isWantedBy(SinkWindow sink) {
    return window.isWantedBy(sink);
  }

  /** Whether no sink wants anything of what there is to send for now. */
  boolean isIdle() {
    return window.leastCertain() == null;
  }

  Demand demand() {
    if (!pipe || context.transmitter().limit() != RateLimit.INPUT) {
      return Demand.BULK;
    }
    return isIdle() && addedBytes > 0 ? Demand.IDLE : Demand.LIVE;
  }

  /** Whether no further block can go until the oldest has been let go of. */
  boolean isFull() {
    return window.isFull();
  }

  /**
   * How much of the input it has left out, which is {@link #skipBytes} unless the input is shorter.
   */
  long skippedBytes() {
    return reader.skippedBytes();
  }

  /** How far into the input its blocks reach so far. */
  long contentBytes() {
    return skippedBytes() + addedBytes;
  }

  long arrivedBytes(SinkWindow sink) {
    return skippedBytes() + window.arrivedBytes(sink);
  }

  long arrivedPackets(SinkWindow sink) {
    return window.arrivedPackets(sink);
  }

  @Nullable String failure() {
    return reader.failure();
  }

  void close() {
    block = null;
    reader.close();
    window.close();
  }

  private void retire() {
    if (block == null && !keepFirstBlock) {
      window.retire();
    }
  }

  private @Nullable OpenBlock startBatch() {
    retire();
    OpenBlock chosen = choose();
    if (chosen != null) {
      batch = window.startBatch(chosen);
      degree = degrees.draw(chosen.code, window.weakestRanks());
      index = 0;
      batchPackets = chosen.startBatch();
      chosen.encoder.encode(batch, degree);
    }
    return chosen;
  }

  /** A block in need, else a new one, else the best use for a line that would stand idle. */
  private @Nullable OpenBlock choose() {
    OpenBlock inNeed = window.oldestInNeed();
    if (inNeed != null) {
      return inNeed;
    }
    OpenBlock fresh = window.hasRoom() ? reader.take() : null;
    if (fresh != null) {
      window.add(fresh);
      addedBytes += fresh.contentBytes;
      return fresh;
    }
    OpenBlock uncertain = window.leastCertain();
    if (uncertain == null || uncertain.takeSpareBatch(roundTripNs(), context.nowNs())) {
      return uncertain;
    }
    OpenBlock waiting = window.nextToRetry(roundTripNs());
    return waiting != null && waiting.takeSpareBatch(roundTripNs(), context.nowNs())
        ? waiting
        : null;
  }

  /** That of the first hop, with time for a few packets to cross a slow one. */
  private long roundTripNs() {
    Transmitter transmitter = context.transmitter();
    return transmitter.roundTripNs()
        + 2 * Pacer.durationNs(settings.mtu(), transmitter.bitsPerSecond());
  }
}
