package batsnet.internal.udp;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Drops;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Packet;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.unix.Errors.NativeIoException;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The packets on their way to one destination. A run of equal length leaves in one write, which the
 * kernel cuts up again (GSO). For the event loop alone.
 */
final class SendQueue {
  static final String FULL = "earlier ones are still waiting to leave";

  /** The kernel takes at most 64 segments and 64 KB at a time. */
  private static final int MAX_SEGMENTS = 48;

  private static final int MAX_RUN_BYTES = 64_000;

  /** EIO from a driver without checksum offload; EINVAL or EMSGSIZE from a narrower path. */
  private static final Set<Integer> SEGMENTING_REFUSED = Set.of(-5, -22, -90);

  /** Outlasts the moment when the kernel gives up on a neighbour, and empties the socket. */
  private static final long DEAD_NS = 10_000_000_000L;

  private final InetSocketAddress configured;
  private final Supplier<Destination.@Nullable Egress> way;
  private final Drops drops;
  private boolean segmenting = Sockets.canSegment();
  private Destination.@Nullable Egress egress;
  private boolean inRuns;
  private boolean lastWriteFailed;
  private boolean backlogged;
  private long backloggedSinceNs;
  private long deadUntilNs;
  private @Nullable ByteBuf run;
  private int segmentBytes;

  SendQueue(Destination destination, Drops drops) {
    this(destination.configured(), destination::egress, drops);
  }

  SendQueue(InetSocketAddress configured, Supplier<Destination.@Nullable Egress> way, Drops drops) {
    this.configured = configured;
    this.way = way;
    this.drops = drops;
  }

  /**
   * Starts a round of sending, and returns false if the socket still holds the last one.
   *
   * @param inRuns false to write each packet on its own
   */
  boolean begin(boolean inRuns, long nowNs) {
    this.inRuns = inRuns;
    egress = way.get();
    boolean wasBacklogged = backlogged;
    backlogged = egress != null && isBacklogged(egress.channel());
    if (backlogged && !wasBacklogged) {
      backloggedSinceNs = nowNs;
    } else if (backlogged && nowNs - backloggedSinceNs >= StallDetector.STALL_NS) {
      deadUntilNs = nowNs + DEAD_NS;
    }
    return !backlogged;
  }

  /**
   * Whether the other destinations should wait while this one is backlogged. On a slow link they
   * should, or the copies that it missed would pass for loss; for a dead neighbour they should not.
   */
  boolean isWorthWaitingFor(long nowNs) {
    return nowNs >= deadUntilNs;
  }

  /**
   * Queues a copy, and returns the size of its IP packet; or 0 if, as far as this host can tell, it
   * will never leave. Copies go on being tried while writes fail, to find out when that ends.
   */
  int add(Packet packet) {
    if (egress == null) {
      drop(drops, 1, configured, "no way there is known yet");
      return 0;
    }
    int wireBytes = packet.length() + Peers.headerBytes(egress.address());
    if (backlogged) {
      drop(drops, 1, egress.address(), FULL);
      return 0;
    }
    if (wireBytes > egress.mtu()) {
      drops.count(
          DropReason.TOO_BIG, 1, "of " + wireBytes + " bytes for " + egress.interfaceName());
      return 0;
    }
    append(egress, packet);
    return lastWriteFailed ? 0 : wireBytes;
  }

  /** Whether this destination's copies leave by a socket. */
  boolean uses(Channel socket) {
    return egress != null && egress.channel().equals(socket);
  }

  void flush() {
    if (egress != null && run != null) {
      writeRun(egress, run);
      egress.channel().flush();
    }
  }

  /** Sends one packet now. */
  @SuppressWarnings("FutureReturnValueIgnored") // It has its listener.
  static void send(Channel channel, Packet packet, InetSocketAddress to, Drops drops) {
    ByteBuf bytes = channel.alloc().directBuffer(packet.length());
    bytes.writeBytes(packet.bytes(), 0, packet.length());
    channel
        .writeAndFlush(new DatagramPacket(bytes, to))
        .addListener(write -> countFailure(write.cause(), 1, to, drops));
  }

  static void drop(Drops drops, int packets, InetSocketAddress to, String why) {
    drops.count(DropReason.SEND_FAILED, packets, "for " + Peers.name(to) + " (" + why + ")");
  }

  /** Whether the kernel has refused packets that Netty now holds. */
  static boolean isBacklogged(Channel channel) {
    return channel.isActive()
        && channel.bytesBeforeUnwritable() < channel.config().getWriteBufferHighWaterMark();
  }

  private void append(Destination.Egress egress, Packet packet) {
    if (run != null && (packet.length() != segmentBytes || !run.isWritable(segmentBytes))) {
      writeRun(egress, run);
    }
    if (run == null) {
      segmentBytes = packet.length();
      int segments =
          segmenting && inRuns ? Math.min(MAX_SEGMENTS, MAX_RUN_BYTES / segmentBytes) : 1;
      run = egress.channel().alloc().directBuffer(segments * segmentBytes);
    }
    run.writeBytes(packet.bytes(), 0, segmentBytes);
  }

  private void writeRun(Destination.Egress egress, ByteBuf bytes) {
    run = null;
    if (bytes.readableBytes() == segmentBytes) {
      writeOne(egress, bytes);
    } else {
      writeSegments(egress, bytes, segmentBytes);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It has its listener.
  private void writeOne(Destination.Egress egress, ByteBuf bytes) {
    egress
        .channel()
        .write(new DatagramPacket(bytes, egress.address()))
        .addListener(write -> finish(write.cause(), 1, egress));
  }

  /** Keeps the bytes until the kernel has taken them, since it may refuse to cut them up. */
  @SuppressWarnings("FutureReturnValueIgnored") // It has its listener.
  private void writeSegments(Destination.Egress egress, ByteBuf bytes, int packetBytes) {
    egress
        .channel()
        .write(new SegmentedDatagramPacket(bytes.retain(), packetBytes, egress.address()))
        .addListener(
            write -> {
              if (write.cause() instanceof NativeIoException e
                  && SEGMENTING_REFUSED.contains(e.expectedErr())) {
                segmenting = false;
                sendSingly(egress, bytes, packetBytes);
              } else {
                finish(write.cause(), bytes.writerIndex() / packetBytes, egress);
              }
              bytes.release();
            });
  }

  private void sendSingly(Destination.Egress egress, ByteBuf bytes, int packetBytes) {
    for (int start = 0; start < bytes.writerIndex(); start += packetBytes) {
      writeOne(egress, bytes.retainedSlice(start, packetBytes));
    }
    egress.channel().flush();
  }

  private void finish(@Nullable Throwable failure, int packets, Destination.Egress egress) {
    lastWriteFailed = failure != null;
    countFailure(failure, packets, egress.address(), drops);
  }

  /** A failed write loses its packets and nothing else. */
  private static void countFailure(
      @Nullable Throwable failure, int packets, InetSocketAddress to, Drops drops) {
    if (failure != null && !(failure instanceof ClosedChannelException)) {
      drop(drops, packets, to, Sockets.describe(failure));
    }
  }
}
