package batsnet.internal.tunnel.end;

import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TakenStream;
import java.util.ArrayList;
import java.util.List;

/** One stream at a sink: the ports and the counts of all sources that send it. */
final class SinkStream {
  final String name;
  final Ordering ordering;
  final PortPool ports;
  final DeliveryMeter meter;

  private final List<SinkSession> sessions = new ArrayList<>();
  private long offeredToClosed;
  private long droppedByClosed;

  SinkStream(TakenStream settings, DeliveryMeter total) {
    name = settings.name();
    ordering = settings.ordering();
    ports = new PortPool(settings.ports());
    meter = new DeliveryMeter(total);
  }

  void add(SinkSession session) {
    sessions.add(session);
  }

  void remove(SinkSession session) {
    sessions.remove(session);
    ports.release(session);
    offeredToClosed += session.queue().offered();
    droppedByClosed += session.queue().dropped();
  }

  StreamSnapshot status(long nowNs) {
    long offered = offeredToClosed + ports.dropped();
    long dropped = droppedByClosed + ports.dropped();
    List<String> heard = new ArrayList<>();
    for (SinkSession session : sessions) {
      offered += session.queue().offered();
      dropped += session.queue().dropped();
      if (session.isConnected(nowNs)) {
        heard.add(session.source().name());
      }
    }
    return StreamSnapshot.of(name, heard, offered, dropped, meter);
  }
}
