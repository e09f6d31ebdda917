package batsnet.internal.source;

import batsnet.internal.congestion.Pacer;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.source.block.BlockSettings;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.NodeName;
import java.time.Duration;
import java.util.List;

/**
 * How a source sends.
 *
 * @param batchSize M
 * @param mtu the size of an IP packet of data
 * @param payloadBytes the coded bytes in each packet
 * @param bitsPerSecond the cap on all that it sends, or {@link Transmitter#NO_CAP}
 * @param timeout how long it bears a sink that is silent, or that gains nothing
 * @param sinks how many must confirm
 * @param nodeName what sinks call this source
 * @param toNodes the names of the sinks that it is for; if there are none, it is for all
 * @param compress whether to compress the content where that pays
 */
public record SourceSettings(
    int batchSize,
    int mtu,
    int payloadBytes,
    long bitsPerSecond,
    Duration timeout,
    int sinks,
    String nodeName,
    List<String> toNodes,
    boolean compress) {
  private static final long USUAL_RATE = 10_000_000;

  /** A source that gives no name, and is for every sink. */
  public SourceSettings(
      int batchSize, int mtu, int payloadBytes, long bitsPerSecond, Duration timeout, int sinks) {
    this(
        batchSize,
        mtu,
        payloadBytes,
        bitsPerSecond,
        timeout,
        sinks,
        NodeName.NONE,
        List.of(),
        true);
  }

  /** These settings with other names. */
  public SourceSettings named(String nodeName, List<String> toNodes) {
    return new SourceSettings(
        batchSize, mtu, payloadBytes, bitsPerSecond, timeout, sinks, nodeName, toNodes, compress);
  }

  public SourceSettings uncompressed() {
    return new SourceSettings(
        batchSize, mtu, payloadBytes, bitsPerSecond, timeout, sinks, nodeName, toNodes, false);
  }

  /** What an IP packet of {@code mtu} bytes leaves for payload. */
  public static int payloadBytes(int mtu, int ipAndUdpBytes, int batchSize) {
    return mtu - ipAndUdpBytes - Data.overheadBytes(batchSize);
  }

  /** These settings, with packets that are no longer than a UDP payload. */
  SourceSettings within(int datagramBytes) {
    int excess = Math.max(0, payloadBytes + Data.overheadBytes(batchSize) - datagramBytes);
    return new SourceSettings(
        batchSize,
        mtu - excess,
        payloadBytes - excess,
        bitsPerSecond,
        timeout,
        sinks,
        nodeName,
        toNodes,
        compress);
  }

  /** Whether sinks of these names are all that must confirm. */
  public boolean areEnough(List<String> names) {
    return names.size() >= sinks && names.containsAll(toNodes);
  }

  /** Whether so few packets fit into the timeout that a lossy link may well answer none in time. */
  public boolean isImpatient() {
    return timeout.toNanos() < 48 * packetNs();
  }

  BlockSettings blockSettings() {
    return new BlockSettings(batchSize, mtu, payloadBytes, packetNs(), nodeName);
  }

  /** The time that one data packet takes, as far as that is known beforehand. */
  private long packetNs() {
    return Pacer.durationNs(mtu, bitsPerSecond == Transmitter.NO_CAP ? USUAL_RATE : bitsPerSecond);
  }
}
