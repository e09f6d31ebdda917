package batsnet.internal.benchmark;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Report;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.unix.SegmentedDatagramPacket;
import java.net.InetSocketAddress;
import java.util.SplittableRandom;

/**
 * Floods a port with what a relay gets in a transfer at MTU 1280: batches of 16, and a report of
 * full length for each. It does no coding, so that one core can send more than a relay takes.
 */
final class Load implements AutoCloseable {
  private static final int BATCH_SIZE = 16;
  private static final int PAYLOAD_BYTES = 1185;
  private static final int DATAGRAM_BYTES = PAYLOAD_BYTES + Data.overheadBytes(BATCH_SIZE);
  private static final int BATCHES_PER_WRITE = 3;
  private static final int REPORTED_BATCHES = 32;

  /** Reports trail the data by this many batches, so that they take no work off the relay. */
  private static final int REPORT_LAG = 8;

  private static final long TRANSFER = 1;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Authenticator authenticator = new Authenticator(EndpointKey.insecure().hopKey());
  private final Numbering source = new Numbering(random);
  private final Numbering sink = new Numbering(random);
  private final Packet packet = new Packet();
  private final PlainSocket socket = new PlainSocket(new ChannelInboundHandlerAdapter());
  private final InetSocketAddress target;
  private final boolean signed;
  private int batch;

  /** A forwarder checks nothing, and signing for it would leave it short of packets. */
  Load(InetSocketAddress target, boolean signed) {
    this.target = target;
    this.signed = signed;
    socket.channel().eventLoop().execute(this::send);
  }

  @Override
  public void close() {
    socket.close();
  }

  private void send() {
    Channel channel = socket.channel();
    if (channel.eventLoop().isShuttingDown()) {
      return;
    }
    ByteBuf run = channel.alloc().directBuffer(BATCHES_PER_WRITE * BATCH_SIZE * DATAGRAM_BYTES);
    ByteBuf reports = channel.alloc().directBuffer();
    for (int i = 0; i < BATCHES_PER_WRITE; i++, batch++) {
      for (int index = 0; index < BATCH_SIZE; index++) {
        packet.data().begin(PacketType.SOURCE_DATA, TRANSFER, BATCH_SIZE, PAYLOAD_BYTES);
        packet.data().label(0, batch, 4096, 50);
        packet.data().setIndex(index);
        append(source, run);
      }
      describeSink(packet.report());
      append(sink, reports);
    }
    socket.write(new SegmentedDatagramPacket(run, DATAGRAM_BYTES, target));
    socket.write(new SegmentedDatagramPacket(reports, packet.length(), target));
    channel.flush().eventLoop().execute(this::send);
  }

  private void describeSink(Report report) {
    report.begin(TRANSFER, batch - REPORT_LAG, BATCH_SIZE, REPORTED_BATCHES);
    report.setRelay(0, 0, LinkCounts.ZERO);
    for (int age = 0; age < REPORTED_BATCHES; age++) {
      report.setEntry(age, BATCH_SIZE, 0b0010_0000_1000_0100);
    }
  }

  private void append(Numbering numbering, ByteBuf out) {
    numbering.stamp(packet);
    if (signed) {
      authenticator.sign(packet);
    }
    out.writeBytes(packet.bytes(), 0, packet.length());
  }
}
