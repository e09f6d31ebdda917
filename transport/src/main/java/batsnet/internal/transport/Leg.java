package batsnet.internal.transport;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.wire.Place;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A node's part in a flow: its place there, where it sends the flow on, and what paces that. */
public final class Leg {
  /** A source repeats its route several times within this. */
  private static final long LAPSE_NS = 20_000_000_000L;

  private final Transmitter transmitter;
  private Place place;
  private Audience audience = Audience.NOBODY;
  private @Nullable InetSocketAddress parent;
  private long lapsesNs = Long.MAX_VALUE;

  Leg(Transmitter transmitter, Place place) {
    this.transmitter = transmitter;
    this.place = place;
  }

  public Transmitter transmitter() {
    return transmitter;
  }

  public Place place() {
    return place;
  }

  /** The node's {@link Hop}. */
  public int hop() {
    return place.hop();
  }

  /** Who gets a copy of each packet. By hand there is none, since the driver knows those. */
  public List<InetSocketAddress> destinations() {
    return audience.copies();
  }

  /** Whether an address is that of the stop before this one. By hand, none is. */
  public boolean isParent(InetSocketAddress address) {
    return address.equals(parent);
  }

  /** Notes that the stop before this one has sent the route. */
  public void setUpBy(InetSocketAddress parent, long nowNs) {
    this.parent = parent;
    lapsesNs = nowNs + LAPSE_NS;
  }

  /**
   * Whether the flow seems to have left this node. Nobody tells it so, and packets carry so little
   * of a route's number that it would take a later route for its own.
   */
  boolean hasLapsed(long nowNs) {
    return nowNs > lapsesNs;
  }

  /** A repeat of the same move keeps what has been learnt of the next nodes. */
  public void moveTo(Place place, Audience next) {
    if (!place.equals(this.place) || !next.hasSameMembers(audience)) {
      audience = next;
    }
    this.place = place;
    transmitter.declare(place);
    transmitter.setCopies(Math.max(1, destinations().size()));
  }

  /** Takes a next node's report, and tells whether it is the newest word on this leg's packets. */
  boolean hear(Inbound report, long nowNs) {
    boolean newest = report.reportsOn(transmitter, nowNs);
    if (newest && audience.hear(report.address(), report.report().arrivals().counts(), nowNs)) {
      transmitter.setCopies(destinations().size());
    }
    return newest;
  }
}
