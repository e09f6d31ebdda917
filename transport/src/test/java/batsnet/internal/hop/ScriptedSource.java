package batsnet.internal.hop;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Place;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** A source whose next hops a test makes up, with its endpoint, in virtual time. */
final class ScriptedSource implements Node {
  static final long MS = 1_000_000;
  private static final HopKey KEY = EndpointKey.insecure().hopKey();

  /** A later node, and what it says in its next report. */
  final class Peer {
    final Numbering numbering = new Numbering(random);
    Onward onward = Onward.AT_SINK;
    boolean standby;
    int spacing = 1;

    /** Reports on the source's latest packet, and returns what the source keeps of this node. */
    NextHop report() {
      Arrival newest = new Arrival(last, (int) (transmitter.sentNs(last) / 1000));
      Arrivals arrivals =
          new Arrivals(transmitter.numbering().sender(), LinkCounts.ZERO, 0, List.of(newest));
      new HopReport(arrivals, LinkCounts.ZERO, onward, standby, spacing)
          .write(endpoint.inbox(), Role.RELAY, 1);
      deliver();
      return heard;
    }

    void sendReceipt() {
      List<Integer> missing = Collections.nCopies(Limits.RECEIPT_BLOCKS, Receipt.UNSEEN);
      new Receipt(1, 1, TransferState.RECEIVING, false, 0, 0, missing, List.of())
          .write(endpoint.inbox(), 1, EndpointKey.insecure());
      deliver();
    }

    void loseReplies(int replies) {
      for (int i = 0; i < replies; i++) {
        numbering.stamp(endpoint.inbox());
      }
    }

    private void deliver() {
      numbering.stamp(endpoint.inbox());
      new Authenticator(KEY).sign(endpoint.inbox());
      InetAddress loopback = InetAddress.getLoopbackAddress();
      endpoint.receive(new InetSocketAddress(loopback, 1), loopback, 100);
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final NodeContext context = new NodeContext(random, null, 0);
  final Transmitter transmitter = context.transmitter();
  final NextHops<NextHop> hops = new NextHops<>(transmitter, others -> new NextHop());
  final Endpoint<ScriptedSource> endpoint = new Endpoint<>(context, KEY, this);

  /** How many times the usual wait the source wants between reports. */
  int thinning = 1;

  private NextHop heard;
  private int last;

  ScriptedSource() {
    send(1);
  }

  Peer relay(Onward onward) {
    Peer peer = new Peer();
    peer.numbering.declare(Place.byHand(Hop.FIRST_RELAY));
    peer.onward = onward;
    return peer;
  }

  Peer relay() {
    return relay(Onward.AT_SINK);
  }

  void send(int packets) {
    for (int i = 0; i < packets; i++) {
      transmitter.sent(++last, 1500, nowNs());
    }
  }

  void pass(int milliseconds) {
    for (int i = 0; i < milliseconds; i++) {
      endpoint.setTime(nowNs() + MS);
    }
  }

  long nowNs() {
    return context.nowNs();
  }

  @Override
  public Role role() {
    return Role.SOURCE;
  }

  @Override
  public void receive(Inbound in) {
    if (in.packet().type().isHopReport()) {
      in.thinReports(thinning);
      heard = hops.hear(in, nowNs());
    } else {
      hops.hearSink(in, nowNs());
    }
  }

  @Override
  public long advance() {
    return Long.MAX_VALUE;
  }

  @Override
  public boolean poll(Outbound out) {
    return false;
  }

  @Override
  public long bitsPerSecond() {
    return Transmitter.NO_CAP;
  }
}
