package batsnet.internal.map;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.Inbound;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.NodeState;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.RoutingPacket;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Meters the flows on a node's links: those that end here by their packets, and the others by
 * reports. It counts the soundings that it hears, too.
 */
final class StreamMeters {
  private final BoundedTable<StreamMeter> meters =
      new BoundedTable<>(2 * NodeState.MAX_ENTRIES, any -> true, any -> {});

  /** Takes any packet of a flow that has passed the filter. */
  void observe(Inbound in, long nowNs) {
    Packet packet = in.packet();
    PacketType type = packet.type();
    if (type.isHopReport() && in.reporter() != null) {
      Arrivals arrivals = in.report().arrivals();
      StreamMeter meter = findOrAdd(arrivals.sender(), false, in, nowNs);
      if (meter != null) {
        meter.count(in, arrivals.counts(), arrivals.newest().sequence(), nowNs);
        meter.reach = in.report().onward().reach();
      }
    } else if (type.towardSink() && packet.hop() < in.leg().hop()) {
      // Replies go toward the sink too, under numbers of their own, and must not start a meter.
      StreamMeter meter =
          type.isData() || type.isTunnelData()
              ? findOrAdd(packet.sender(), true, in, nowNs)
              : meters.hear(packet.sender(), nowNs);
      if (meter != null) {
        meter.arrive(in, nowNs);
      }
    }
  }

  void observeSounding(Inbound in, RoutingPacket sounding, long nowNs) {
    StreamMeter meter = meters.hear(sounding.from(), nowNs);
    if (meter == null && meters.makeRoomFor(sounding.from(), nowNs)) {
      meter = new StreamMeter(sounding.from(), true, in, LinkCounts.ZERO, sounding.serial(), nowNs);
      meters.add(sounding.from(), meter, nowNs);
    }
    if (meter != null) {
      meter.sound(in, sounding.serial(), nowNs);
    }
  }

  /** Those of flows that have lately counted something, newest first. */
  List<StreamMeter> recent(long nowNs) {
    return newestFirst(nowNs).filter(meter -> meter.flow != 0).toList();
  }

  /** The same, of soundings. */
  List<StreamMeter> ofSoundings(long nowNs) {
    return newestFirst(nowNs).filter(meter -> meter.flow == 0).toList();
  }

  private Stream<StreamMeter> newestFirst(long nowNs) {
    meters.removeIf(meter -> nowNs - meter.heardNs > Contacts.FORGOTTEN_NS);
    return meters.members().stream().sorted(Comparator.comparingLong(meter -> -meter.heardNs));
  }

  /** Which of some packets have arrived here. */
  BitSet received(MapMessage.TraceRequest request) {
    BitSet received = new BitSet();
    for (StreamMeter meter : meters.members()) {
      for (int i = 0;
          meter.incoming && meter.sender == request.sender() && i < request.packets();
          i++) {
        received.set(i, meter.hasReceived(request.firstSequence() + i));
      }
    }
    return received;
  }

  private @Nullable StreamMeter findOrAdd(long sender, boolean incoming, Inbound in, long nowNs) {
    long key = incoming ? sender : sender ^ in.packet().sender();
    StreamMeter meter = meters.hear(key, nowNs);
    if (meter == null && meters.makeRoomFor(key, nowNs)) {
      meter =
          incoming
              ? new StreamMeter(sender, true, in, in.window().counts(), in.window().newest(), nowNs)
              : new StreamMeter(sender, false, in, in.report().arrivals().counts(), 0, nowNs);
      meters.add(key, meter, nowNs);
    }
    return meter;
  }
}
