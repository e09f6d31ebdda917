package batsnet.internal.relay;

import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Hop;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Warns when the hops that a relay hears do not fit the place that it was given. */
final class HopCheck {
  /** The hops are judged over this long and this many packets of data. */
  private static final long PERIOD_NS = 2_000_000_000;

  private static final int PERIOD_PACKETS = 32;

  private final int hop;
  private final Consumer<String> warn;
  private final LogThrottle throttle = new LogThrottle();
  private final @Nullable InetSocketAddress[] heard = new InetSocketAddress[Hop.LAST_RELAY + 1];
  private long startNs;
  private int packets;
  private boolean heardOldRelay;

  HopCheck(int hop, Consumer<String> warn) {
    this.hop = hop;
    this.warn = warn;
  }

  /** Takes a packet of data from any other node, which may or may not have declared its hop. */
  void hear(int from, boolean declared, InetSocketAddress address, long nowNs) {
    startNs = packets++ == 0 ? nowNs : startNs;
    heard[from] = address;
    heardOldRelay |= from != Hop.SOURCE && !declared;
    if (packets >= PERIOD_PACKETS && nowNs - startNs >= PERIOD_NS) {
      String fault = fault();
      if (fault != null && throttle.allows(nowNs)) {
        warn.accept(fault);
      }
      Arrays.fill(heard, null);
      heardOldRelay = false;
      packets = 0;
    }
  }

  private @Nullable String fault() {
    if (heard[hop] != null) {
      return "this relay is hop %d, and so is another; give each relay of a chain its own --hop, counted from the source (heard: %s)"
          .formatted(hop, describeHeard());
    }
    if (heard[hop - 1] == null) {
      return "this relay is hop %d, but does not hear %s: that is down, or --hop is wrong (heard: %s)"
          .formatted(hop, Hop.describe(hop - 1), describeHeard());
    }
    InetSocketAddress first = heard[Hop.FIRST_RELAY];
    if (heardOldRelay && first != null && hop == Hop.FIRST_RELAY + 1) {
      return "the relay at %s runs release 0.1.0, which takes no reports in a chain; upgrade it for full speed"
          .formatted(Peers.name(first));
    }
    return null;
  }

  private String describeHeard() {
    List<String> nodes = new ArrayList<>();
    for (int each = 0; each < heard.length; each++) {
      InetSocketAddress address = heard[each];
      if (address != null) {
        nodes.add(Hop.describe(each) + " from " + Peers.name(address));
      }
    }
    return String.join(", ", nodes);
  }
}
