package batsnet.internal.udp;

import batsnet.internal.link.Air;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Station;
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
final class Driver extends SimpleChannelInboundHandler<DatagramPacket> {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);

  /** Reading /proc costs as much as dozens of packets. */
  private static final long OVERFLOW_CHECK_NS = 50_000_000;

  private final Station<?> station;
  private final EventLoop loop;
  private final Mailbox mailbox;
  private final Pump pump;
  private final Consumer<Throwable> onBug;
  private final @Nullable Emulation emulation;
  private final Runnable onAlarm = this::onAlarm;
  private @Nullable Future<?> alarm;
  private long alarmNs;
  private @Nullable Overflows overflows;
  private int readsInARow;
  private boolean mayHaveOverflowed;
  private long nextOverflowCheckNs;

  Driver(
      Station<?> station,
      EventLoop loop,
      Mailbox mailbox,
      @Nullable Air air,
      Consumer<Throwable> onBug) {
    this.station = station;
    this.loop = loop;
    this.mailbox = mailbox;
    this.pump = new Pump(station);
    this.onBug = onBug;
    this.emulation =
        air == null
            ? null
            : new Emulation(air, station.node().role(), loop, this::deliver, this::turn);
  }

  void listenOn(DatagramChannel listener) {
    pump.replyBy(listener);
    overflows = new Overflows(listener.localAddress());
  }

  void sendTo(Destination destination) {
    pump.sendTo(destination);
  }

  void turn() {
    try {
      station.setTime(System.nanoTime());
      mailbox.drain();
      checkOverflows();
      station.advance();
      long nextRoundNs = pump.run();
      // Sending may have started a timer.
      wakeAfter(Math.min(nextRoundNs, station.advance()));
    } catch (RuntimeException | Error e) {
      onBug.accept(e);
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
    if (readsInARow++ == 0) {
      station.setTime(System.nanoTime());
    }
    if (emulation == null) {
      deliver(datagram);
    } else {
      emulation.carry(datagram, station.host().nowNs());
    }
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    mayHaveOverflowed |= readsInARow >= Sockets.READ_BATCH;
    readsInARow = 0;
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

  private void deliver(DatagramPacket datagram) {
    ByteBuf bytes = datagram.content();
    Packet packet = station.inbox();
    packet.setLength(Math.min(bytes.readableBytes(), packet.bytes().length));
    bytes.getBytes(bytes.readerIndex(), packet.bytes(), 0, packet.length());
    station.receive(datagram.sender(), packet.length() + Peers.headerBytes(datagram.sender()));
  }

  /**
   * A buffer that has overflowed is full, so it shows first as a full read. Checking then finds the
   * drops before the gap that they left has come to the front.
   */
  private void checkOverflows() {
    long nowNs = station.host().nowNs();
    if (overflows != null && mayHaveOverflowed && nowNs >= nextOverflowCheckNs) {
      mayHaveOverflowed = false;
      nextOverflowCheckNs = nowNs + OVERFLOW_CHECK_NS;
      long packets = overflows.poll();
      if (packets > 0) {
        station.socketOverflowed(packets);
      }
    }
  }

  /** An alarm that rings too early costs less than setting a new one for every packet. */
  private void wakeAfter(long delayNs) {
    long dueNs = station.host().nowNs() + delayNs;
    if (alarm != null && alarmNs <= dueNs) {
      return;
    }
    if (alarm != null) {
      alarm.cancel(false);
    }
    alarmNs = dueNs;
    station.setTime(System.nanoTime());
    alarm = loop.schedule(onAlarm, dueNs - station.host().nowNs(), TimeUnit.NANOSECONDS);
  }

  private void onAlarm() {
    alarm = null;
    turn();
  }
}
