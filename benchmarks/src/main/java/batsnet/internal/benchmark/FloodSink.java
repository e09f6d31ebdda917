package batsnet.internal.benchmark;

import static batsnet.internal.benchmark.Flood.BATCH_SIZE;

import batsnet.internal.code.Subspace;
import batsnet.internal.link.ArrivalLog;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Place;
import batsnet.internal.wire.Role;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import java.util.SplittableRandom;

/**
 * Reports to a relay as a sink does that overhears nothing and loses nothing: once in 32 packets,
 * with each change listed three times. It reads only headers, and takes each packet for a new row.
 */
final class FloodSink extends SimpleChannelInboundHandler<DatagramPacket> {
  private static final int REPORT_PACKETS = 32;
  private static final int LISTINGS = 3;
  private static final int BATCHES = BatchEntries.MAX_AGE + 1;

  private final Authenticator authenticator = new Authenticator(EndpointKey.insecure().hopKey());
  private final Numbering numbering = new Numbering(new SplittableRandom(2));
  private final Packet packet = new Packet();
  private final ArrivalLog arrivals = new ArrivalLog();
  private final Subspace nothingOverheard = new Subspace(BATCH_SIZE);

  // By batch, modulo BATCHES.
  private final int[] ranks = new int[BATCHES];
  private final int[] lastListing = new int[BATCHES];

  private int newest;
  private int packets;
  private int reports;

  FloodSink() {
    numbering.declare(Place.byHand(Hop.SINK));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // A void promise reports through the pipeline.
  protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
    datagram.content().readBytes(packet.bytes(), 0, Data.COEFFICIENTS);
    if (packet.type() != PacketType.RELAY_DATA) {
      return;
    }
    arrivals.add(packet.sequence(), System.nanoTime());
    addRow(packet.data().batch());
    if (++packets % REPORT_PACKETS == 0) {
      writeReport(packet.sender());
      ByteBuf bytes = context.alloc().directBuffer().writeBytes(packet.bytes(), 0, packet.length());
      context.writeAndFlush(new DatagramPacket(bytes, datagram.sender()), context.voidPromise());
    }
  }

  private void addRow(int batch) {
    while (newest < batch) {
      ranks[++newest % BATCHES] = 0;
      lastListing[newest % BATCHES] = 0;
    }
    if (newest - batch < BATCHES) {
      ranks[batch % BATCHES] = Math.min(BATCH_SIZE, ranks[batch % BATCHES] + 1);
      lastListing[batch % BATCHES] = reports + LISTINGS;
    }
  }

  private void writeReport(long relay) {
    Arrivals seen = arrivals.describe(relay, new LinkCounts(packets, 0, 0), System.nanoTime());
    new HopReport(seen, LinkCounts.ZERO, Onward.AT_SINK, false, 1)
        .write(packet, Role.SINK, Flood.TRANSFER);
    BatchEntries entries = packet.entries();
    entries.begin(newest, BATCH_SIZE, ++reports, LISTINGS);
    for (int batch = Math.max(0, newest - BatchEntries.MAX_AGE); batch <= newest; batch++) {
      if (lastListing[batch % BATCHES] >= reports) {
        entries.append(batch, ranks[batch % BATCHES], nothingOverheard, false);
      }
    }
    numbering.stamp(packet);
    authenticator.sign(packet);
  }
}
