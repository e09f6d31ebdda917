package batsnet.internal.udp;

import batsnet.internal.transport.Drops;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Pacer;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Station;
import batsnet.internal.udp.SlowLink.Wait;
import io.netty.channel.Channel;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Moves a station's packets to the sockets, as fast as the pacer and the sockets allow. */
final class Pump {
  /** Sending gives way to reading after this many packets. */
  private static final int ROUND_PACKETS = 96;

  private static final long BLOCKED_RETRY_NS = 1_000_000;

  private final Station<?> station;
  private final List<Outbox> outboxes = new ArrayList<>();
  private final Pacer pacer = new Pacer();
  private final SlowLink slowLink = new SlowLink(LoggerFactory.getLogger(Pump.class)::warn);
  private @Nullable Channel listener;

  Pump(Station<?> station) {
    this.station = station;
  }

  /** Sets the socket that replies leave by. */
  void replyBy(Channel listener) {
    this.listener = listener;
  }

  void sendTo(Destination destination) {
    outboxes.add(new Outbox(destination, station.host().drops()));
  }

  /** Sends one round, and returns how soon the next is due; never, if the node has run dry. */
  long run() {
    long nowNs = station.host().nowNs();
    long bitsPerSecond = station.node().bitsPerSecond();
    if (!pacer.isFree(nowNs)) {
      return pacer.sleepNs(nowNs);
    }
    if (!begin(nowNs)) {
      slowLink.observe(0, Wait.SOCKET, nowNs, bitsPerSecond);
      return BLOCKED_RETRY_NS;
    }
    long nextNs = 0;
    long roundBytes = 0;
    for (int sent = 0; sent < ROUND_PACKETS && nextNs == 0; sent++) {
      Outbound out = pacer.isFree(nowNs) ? station.poll() : null;
      if (out != null) {
        int wireBytes = send(out);
        pacer.charge(wireBytes, bitsPerSecond, nowNs);
        roundBytes += wireBytes;
      } else {
        nextNs = pacer.isFree(nowNs) ? Long.MAX_VALUE : pacer.sleepNs(nowNs);
      }
    }
    outboxes.forEach(Outbox::flush);
    Wait next = nextNs == Long.MAX_VALUE ? Wait.NODE : Wait.PACER;
    slowLink.observe(roundBytes, next, nowNs, bitsPerSecond);
    return nextNs;
  }

  /** Whether some destination can take more, and none has to be waited for. */
  private boolean begin(long nowNs) {
    boolean anyReady = outboxes.isEmpty();
    boolean mustWait = false;
    for (int i = 0; i < outboxes.size(); i++) {
      boolean ready = outboxes.get(i).begin(nowNs);
      anyReady |= ready;
      mustWait |= !ready && outboxes.get(i).isWorthWaitingFor(nowNs);
    }
    return anyReady && !mustWait;
  }

  private int send(Outbound out) {
    InetSocketAddress peer = out.replyAddress();
    if (peer == null) {
      int wireBytes = 0;
      for (int i = 0; i < outboxes.size(); i++) {
        wireBytes += outboxes.get(i).add(out.packet());
      }
      return wireBytes;
    }
    Drops drops = station.host().drops();
    if (listener == null || Outbox.isBacklogged(listener)) {
      Outbox.drop(drops, 1, peer, Outbox.FULL);
    } else {
      Outbox.send(listener, out.packet(), peer, drops);
    }
    return out.packet().length() + Peers.headerBytes(peer);
  }
}
