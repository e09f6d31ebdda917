package batsnet.internal.source;

import batsnet.internal.code.Codec;
import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.congestion.Pacer;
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

  private final SourceSettings settings;
  private final NodeContext context;
  private final BlockReader reader;
  private final BlockWindow window;
  private final Degrees degrees;

  // The batch being sent.
  private @Nullable OpenBlock block;
  private int batch;
  private int degree;
  private int index;
  private int batchPackets;

  Transfer(
      Input input, SourceSettings settings, EndpointKey key, Codec codec, NodeContext context) {
    this.id = context.secrets().nextLong();
    this.settings = settings;
    this.context = context;
    this.reader = new BlockReader(input, settings, 0, id, key, codec, context);
    this.window = new BlockWindow((int) id);
    this.degrees = new Degrees(context, settings.batchSize());
  }

  /** Keeps the reader going, and returns when to call again. */
  long advance() {
    if (block == null) {
      window.retire();
    }
    long readerNs =
        reader.advance(window.hasRoom() && window.oldestInNeed(degrees.meanRank()) == null);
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

  /** Takes a receipt, and tells whether the sink has moved on since the last. */
  boolean update(Receipt receipt) {
    degrees.observe(receipt.rankShares());
    return window.update(receipt);
  }

  /** Whether the sink wants nothing of what there is to send for now. */
  boolean isIdle() {
    return window.leastCertain(degrees.meanRank()) == null;
  }

  /** Whether part of the input is gone from memory, because the sink has confirmed it. */
  boolean hasConfirmedAny() {
    return window.hasConfirmedAny();
  }

  long arrivedBytes() {
    return window.arrivedBytes();
  }

  @Nullable String failure() {
    return reader.failure();
  }

  void close() {
    block = null;
    reader.close();
    window.close();
  }

  private @Nullable OpenBlock startBatch() {
    window.retire();
    OpenBlock chosen = choose();
    if (chosen != null) {
      batch = window.startBatch(chosen);
      degree = degrees.draw(chosen.code);
      index = 0;
      batchPackets = chosen.startBatch();
      chosen.encoder.encode(batch, degree);
    }
    return chosen;
  }

  /** A block in need, else a new one, else the best use for a line that would stand idle. */
  private @Nullable OpenBlock choose() {
    OpenBlock inNeed = window.oldestInNeed(degrees.meanRank());
    if (inNeed != null) {
      return inNeed;
    }
    OpenBlock fresh = window.hasRoom() ? reader.take() : null;
    if (fresh != null) {
      window.add(fresh);
      return fresh;
    }
    OpenBlock uncertain = window.leastCertain(degrees.meanRank());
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
    CongestionControl congestion = context.congestion();
    return congestion.roundTripNs()
        + 2 * Pacer.durationNs(settings.mtu(), congestion.bitsPerSecond());
  }
}
