package batsnet.internal.pathcheck;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the probes of a {@link PathCheck} at a sink, and logs what they show from that side. */
public final class PathCheckResponder {
  private static final Logger LOG = LoggerFactory.getLogger(PathCheckResponder.class);

  private record Probed(InetSocketAddress by, long transfer) {}

  private final EndpointKey key;
  private final boolean takesTunnels;
  private final LogThrottle warnings = new LogThrottle();
  private @Nullable Probed unanswered;

  private PathCheckResponder(EndpointKey key, boolean takesTunnels) {
    this.key = key;
    this.takesTunnels = takesTunnels;
  }

  public static PathCheckResponder forFileSink(EndpointKey key) {
    return new PathCheckResponder(key, false);
  }

  public static PathCheckResponder forTunnelSink(EndpointKey key) {
    return new PathCheckResponder(key, true);
  }

  /** Tells whether a packet is such a probe, and if so takes it. */
  public boolean take(Inbound in, long nowNs) {
    Packet packet = in.packet();
    if (!packet.type().isProbe()
        || Probe.read(packet).value() != PathCheck.MARK
        || !key.vouchesFor(packet)) {
      return false;
    }
    unanswered = new Probed(in.address(), packet.transfer());
    if (!takesTunnels && warnings.allows(nowNs)) {
      LOG.info(
          "a tunnel from {} is looking for a sink; this one takes files, unless --out is udp://",
          Peers.name(in.address()));
    } else if (takesTunnels && !packet.declaresHop() && warnings.allows(nowNs)) {
      LOG.warn("{}", PathCheck.tooOld(in));
    }
    return true;
  }

  /** Writes an answer if one is due. */
  public boolean poll(Outbound out) {
    if (unanswered == null) {
      return false;
    }
    long challenge = takesTunnels ? PathCheck.MARK : ~PathCheck.MARK;
    List<Integer> blocks = Collections.nCopies(Limits.RECEIPT_BLOCKS, Receipt.UNSEEN);
    new Receipt(challenge, 0, TransferState.UNPROVEN, false, 0, 0, blocks, List.of())
        .write(out.packet(), unanswered.transfer(), key);
    out.replyTo(unanswered.by());
    unanswered = null;
    return true;
  }
}
