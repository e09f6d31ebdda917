package batsnet.internal.testbed;

import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.Topology;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/**
 * Loses, delays and repeats the datagrams that arrive at one node, as the emulated links dictate.
 * The type byte tells which link a datagram has crossed, so this needs no privileges and no
 * addresses. Packets between two relays pass untouched. Schedules are timed from the handler's
 * creation.
 */
@ChannelHandler.Sharable
public final class LinkEmulationHandler extends SimpleChannelInboundHandler<DatagramPacket> {
  /** What the emulated links can hold in flight; more is lost. */
  private static final int MAX_HELD_BYTES = 32 << 20;

  private final LinkEmulator emulator;
  private final Role receiver;
  private final long startNs = System.nanoTime();
  private int heldBytes;

  /** Makes the handler for all sockets of one node. */
  public LinkEmulationHandler(LinkEmulator emulator, Role receiver) {
    this.emulator = emulator;
    this.receiver = receiver;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
    ByteBuf bytes = datagram.content();
    PacketType type =
        bytes.readableBytes() > Packet.TYPE_OFFSET
            ? PacketType.of(bytes.getByte(bytes.readerIndex() + Packet.TYPE_OFFSET))
            : null;
    if (type == null || type.sender() == receiver) {
      context.fireChannelRead(datagram.retain());
      return;
    }
    Objects.requireNonNull(emulator.between(site(type.sender()), site(receiver)))
        .carry(System.nanoTime() - startNs, delayNs -> passOn(context, datagram, delayNs));
  }

  private static int site(Role role) {
    return role == Role.SINK ? Topology.TRIANGLE.sinkSite(0) : role.usualHop();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The pipeline handles its own failures.
  private void passOn(ChannelHandlerContext context, DatagramPacket datagram, long delayNs) {
    int length = datagram.content().readableBytes();
    if (delayNs == 0) {
      context.fireChannelRead(datagram.retain());
    } else if (heldBytes + length <= MAX_HELD_BYTES) {
      heldBytes += length;
      // A copy, since the datagram is a slice that would pin the buffer of a whole read.
      byte[] copy = ByteBufUtil.getBytes(datagram.content());
      DatagramPacket held = datagram.replace(Unpooled.wrappedBuffer(copy));
      Runnable arrive =
          () -> {
            heldBytes -= length;
            context.fireChannelRead(held).fireChannelReadComplete();
          };
      context.executor().schedule(arrive, delayNs, TimeUnit.NANOSECONDS);
    }
  }
}
