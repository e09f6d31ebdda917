package batsnet.internal.udp;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Drops;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Packet;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * The packets on their way to one destination. A run of equal length leaves in one write, which the
 * kernel cuts up again (GSO). For the event loop alone.
 */
final class Outbox {
  /** The kernel takes at most 64 segments and 64 KB at a time. */
  private static final int MAX_SEGMENTS = 48;

  private static final int MAX_RUN_BYTES = 64_000;

  private final Destination destination;
  private final Drops drops;
  private boolean segmenting = Sockets.canSegment();
  private Destination.@Nullable Route route;
  private boolean backlogged;
  private @Nullable ByteBuf run;
  private int segmentBytes;

  Outbox(Destination destination, Drops drops) {
    this.destination = destination;
    this.drops = drops;
  }

  /** Starts a round of sending, and returns false if the socket still holds the last one. */
  boolean begin() {
    route = destination.route();
    backlogged = route != null && isBacklogged(route.channel());
    return !backlogged;
  }

  /** Queues a copy, and returns the size of its IP packet. */
  int add(Packet packet) {
    if (route == null) {
      return packet.length();
    }
    int wireBytes = packet.length() + Peers.headerBytes(route.address());
    if (backlogged) {
      drops.count(DropReason.SEND_FAILED, 1, "for " + Peers.name(route.address()) + ", which lags");
    } else if (wireBytes > route.mtu()) {
      drops.count(DropReason.TOO_BIG, 1, "of " + wireBytes + " bytes for " + route.interfaceName());
    } else {
      append(route, packet);
    }
    return wireBytes;
  }

  void flush() {
    if (route != null && run != null) {
      writeRun(route, run);
      route.channel().flush();
    }
  }

  /** For drivers that refuse segmented writes, as those without checksum offload do. */
  void stopSegmenting() {
    segmenting = false;
  }

  /** Sends one packet now. A failure reaches the channel's handler. */
  static void send(Channel channel, Packet packet, InetSocketAddress to) {
    ByteBuf bytes = channel.alloc().directBuffer(packet.length());
    write(channel, new DatagramPacket(bytes.writeBytes(packet.bytes(), 0, packet.length()), to));
    channel.flush();
  }

  /** Whether the kernel has refused packets that Netty now holds. */
  static boolean isBacklogged(Channel channel) {
    return channel.isActive()
        && channel.bytesBeforeUnwritable() < channel.config().getWriteBufferHighWaterMark();
  }

  private void append(Destination.Route route, Packet packet) {
    if (run != null && (packet.length() != segmentBytes || !run.isWritable(segmentBytes))) {
      writeRun(route, run);
    }
    if (run == null) {
      segmentBytes = packet.length();
      int segments = segmenting ? Math.min(MAX_SEGMENTS, MAX_RUN_BYTES / segmentBytes) : 1;
      run = route.channel().alloc().directBuffer(segments * segmentBytes);
    }
    run.writeBytes(packet.bytes(), 0, segmentBytes);
  }

  private void writeRun(Destination.Route route, ByteBuf bytes) {
    run = null;
    write(
        route.channel(),
        bytes.readableBytes() > segmentBytes
            ? new SegmentedDatagramPacket(bytes, segmentBytes, route.address())
            : new DatagramPacket(bytes, route.address()));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A void promise reports through the pipeline.
  private static void write(Channel channel, DatagramPacket datagram) {
    channel.write(datagram, channel.voidPromise());
  }
}
