package batsnet.internal.udp;

import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Packet;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The handler on all of a node's sockets. Every event ends in a {@link #turn}: finished jobs, the
 * node's timers, a round of sending, and an alarm for the next turn.
 */
@ChannelHandler.Sharable
final class UdpDriver extends SimpleChannelInboundHandler<DatagramPacket> {
  private static final Logger LOG = LoggerFactory.getLogger(UdpDriver.class);

  /** Reading /proc costs as much as dozens of packets. */
  private static final long OVERFLOW_CHECK_NS = 50_000_000;

  private final Endpoint<?> endpoint;
  private final EventLoop loop;
  private final ReadBuffer readBuffer;
  private final WorkerThreads workers;
  private final ReplyPaths replyPaths = new ReplyPaths();
  private final SendLoop sendLoop;
  private final Consumer<Throwable> onBug;
  private final Runnable onAlarm = this::onAlarm;
  private @Nullable Future<?> alarm;
  private long alarmNs;
  private @Nullable Overflows overflows;
  private volatile boolean stopped;
  private long packetsRead;
  private boolean mayHaveOverflowed;
  private long nextOverflowCheckNs;

  UdpDriver(
      Endpoint<?> endpoint, Sockets sockets, WorkerThreads workers, Consumer<Throwable> onBug) {
    this.endpoint = endpoint;
    this.loop = sockets.loop();
    this.readBuffer = sockets.readBuffer();
    this.workers = workers;
    this.sendLoop = new SendLoop(endpoint, replyPaths);
    this.onBug = onBug;
  }

  void listenOn(DatagramChannel listener) {
    replyPaths.fallBackOn(listener);
    // The count is of all sockets on the port, which outlast a listener that is replaced.
    if (overflows == null) {
      overflows = new Overflows(listener.localAddress(), readBuffer);
    }
  }

  void sendTo(List<Destination> destinations) {
    destinations.forEach(sendLoop::sendTo);
    endpoint.context().transmitter().setCopies(Math.max(1, destinations.size()));
  }

  /** Leaves the node alone from now on. Any thread may call this. */
  void stop() {
    stopped = true;
  }

  void turn() {
    if (stopped) {
      return;
    }
    try {
      endpoint.setTime(System.nanoTime());
      workers.drain();
      checkOverflows();
      endpoint.advance();
      long nextRoundNs = sendLoop.run();
      // Sending may have started a timer.
      wakeAfter(Math.min(nextRoundNs, endpoint.advance()));
    } catch (RuntimeException | Error e) {
      onBug.accept(e);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
    if (stopped) {
      return;
    }
    // For each packet, since a tunnel would take one that seems to arrive early for a slow clock.
    endpoint.setTime(System.nanoTime());
    if (deliver(datagram)) {
      replyPaths.heard(datagram.sender(), context.channel());
    }
    packetsRead++;
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    mayHaveOverflowed |= readBuffer.wasCutShort();
    turn();
  }

  /** Takes a datagram that a monitor has heard, and tells whether it has passed the filter. */
  boolean overhear(InetSocketAddress sender, ByteBuffer payload) {
    Packet packet = endpoint.inbox();
    if (stopped || payload.remaining() > packet.bytes().length) {
      return false;
    }
    packet.setLength(payload.remaining());
    payload.get(packet.bytes(), 0, packet.length());
    try {
      endpoint.setTime(System.nanoTime());
      return endpoint.overhear(sender, packet.length() + Peers.headerBytes(sender));
    } catch (RuntimeException | Error e) {
      onBug.accept(e);
      return false;
    }
  }

  /** Follows a monitor's reads, of which its full buffer has cost so many. */
  void endOverhearing(int droppedFrames) {
    if (droppedFrames > 0 && !stopped) {
      endpoint.socketOverflowed(droppedFrames);
    }
    turn();
  }

  /** A failed read loses no packet. Failed writes do not come here. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException) {
      LOG.debug("cannot read from {}: {}", context.channel(), Sockets.describe(cause));
    } else {
      onBug.accept(cause);
    }
  }

  /** Tells whether it has passed the filter. */
  private boolean deliver(DatagramPacket datagram) {
    ByteBuf bytes = datagram.content();
    Packet packet = endpoint.inbox();
    packet.setLength(Math.min(bytes.readableBytes(), packet.bytes().length));
    bytes.getBytes(bytes.readerIndex(), packet.bytes(), 0, packet.length());
    return endpoint.receive(
        datagram.sender(),
        datagram.recipient().getAddress(),
        packet.length() + Peers.headerBytes(datagram.sender()));
  }

  /**
   * A buffer that has overflowed is full, so it shows first as many packets in a row. Checking then
   * finds the drops before the gap that they left has come to the front.
   */
  private void checkOverflows() {
    long nowNs = endpoint.context().nowNs();
    if (overflows != null && mayHaveOverflowed && nowNs >= nextOverflowCheckNs) {
      mayHaveOverflowed = false;
      nextOverflowCheckNs = nowNs + OVERFLOW_CHECK_NS;
      long packets = overflows.poll(packetsRead);
      if (packets > 0) {
        endpoint.socketOverflowed(packets);
      }
    }
  }

  /** An alarm that rings too early costs less than setting a new one for every packet. */
  private void wakeAfter(long delayNs) {
    long dueNs = endpoint.context().nowNs() + delayNs;
    if (alarm != null && alarmNs <= dueNs) {
      return;
    }
    if (alarm != null) {
      alarm.cancel(false);
    }
    alarmNs = dueNs;
    endpoint.setTime(System.nanoTime());
    alarm = loop.schedule(onAlarm, dueNs - endpoint.context().nowNs(), TimeUnit.NANOSECONDS);
  }

  private void onAlarm() {
    alarm = null;
    turn();
  }
}
