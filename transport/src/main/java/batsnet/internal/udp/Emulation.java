package batsnet.internal.udp;

import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.transport.Hops;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.DatagramPacket;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Loses, delays and repeats datagrams as they arrive, as the emulated links dictate. The type byte
 * tells which link a datagram has crossed, so this needs no privileges and no addresses.
 */
final class Emulation {
  /** What an emulated link can hold in flight; more is lost. */
  private static final int MAX_HELD_BYTES = 32 << 20;

  private final LinkEmulator emulator;
  private final Role role;
  private final EventLoop loop;
  private final Consumer<DatagramPacket> deliver;
  private final Runnable afterDelay;
  private int heldBytes;

  Emulation(
      LinkEmulator emulator,
      Role role,
      EventLoop loop,
      Consumer<DatagramPacket> deliver,
      Runnable afterDelay) {
    this.emulator = emulator;
    this.role = role;
    this.loop = loop;
    this.deliver = deliver;
    this.afterDelay = afterDelay;
  }

  void carry(DatagramPacket datagram, long elapsedNs) {
    ByteBuf bytes = datagram.content();
    PacketType type =
        bytes.readableBytes() > Packet.TYPE_OFFSET
            ? PacketType.of(bytes.getByte(bytes.readerIndex() + Packet.TYPE_OFFSET))
            : null;
    if (type == null || type.sender() == role) {
      deliver.accept(datagram);
      return;
    }
    Hops.direction(emulator, type.sender(), role)
        .carry(elapsedNs, delayNs -> deliverAfter(datagram, delayNs));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Delivery handles its own failures.
  private void deliverAfter(DatagramPacket datagram, long delayNs) {
    int length = datagram.content().readableBytes();
    if (delayNs == 0) {
      deliver.accept(datagram);
    } else if (heldBytes + length <= MAX_HELD_BYTES) {
      heldBytes += length;
      byte[] copy = ByteBufUtil.getBytes(datagram.content());
      DatagramPacket held = datagram.replace(Unpooled.wrappedBuffer(copy));
      Runnable arrive =
          () -> {
            heldBytes -= length;
            deliver.accept(held);
            afterDelay.run();
          };
      loop.schedule(arrive, delayNs, TimeUnit.NANOSECONDS);
    }
  }
}
