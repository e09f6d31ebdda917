package batsnet.internal.benchmark;

import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Place;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Both ends of a transfer at MTU 1280, on one socket: a source that heeds no report, and a {@link
 * FloodSink}. Neither does any coding, so that one core can send more than a relay takes.
 */
final class Flood implements AutoCloseable {
  static final long TRANSFER = 1;
  static final int BATCH_SIZE = 16;

  private static final int PAYLOAD_BYTES = 1185;
  private static final int DATAGRAM_BYTES = PAYLOAD_BYTES + Data.overheadBytes(BATCH_SIZE);
  private static final int BATCHES_PER_WRITE = 3;

  private final Authenticator authenticator = new Authenticator(EndpointKey.insecure().hopKey());
  private final Numbering numbering = new Numbering(new SplittableRandom(1));
  private final Packet packet = new Packet();
  private final PlainSocket socket = new PlainSocket(new FloodSink());
  private int batch;

  Flood() {
    numbering.declare(Place.byHand(Hop.SOURCE));
  }

  /** Where a relay is to send. */
  InetSocketAddress sinkAddress() {
    return socket.address();
  }

  /**
   * Sends until it is closed, or the result is cancelled.
   *
   * @param signed false for a forwarder, which checks nothing and would be left short of packets
   */
  Future<?> start(InetSocketAddress target, boolean signed) {
    // Unlike a task that repeats itself, a timer lets the loop read between writes.
    return socket
        .channel()
        .eventLoop()
        .scheduleWithFixedDelay(() -> send(target, signed), 0, 1, TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    socket.close();
  }

  private void send(InetSocketAddress target, boolean signed) {
    Channel channel = socket.channel();
    ByteBuf run = channel.alloc().directBuffer(BATCHES_PER_WRITE * BATCH_SIZE * DATAGRAM_BYTES);
    for (int i = 0; i < BATCHES_PER_WRITE; i++, batch++) {
      for (int index = 0; index < BATCH_SIZE; index++) {
        packet.data().begin(PacketType.SOURCE_DATA, TRANSFER, BATCH_SIZE, PAYLOAD_BYTES);
        packet.data().label(0, batch, 4096, 50);
        packet.data().setIndex(index);
        numbering.stamp(packet);
        if (signed) {
          authenticator.sign(packet);
        }
        run.writeBytes(packet.bytes(), 0, packet.length());
      }
    }
    socket.write(new SegmentedDatagramPacket(run, DATAGRAM_BYTES, target));
    channel.flush();
  }
}
