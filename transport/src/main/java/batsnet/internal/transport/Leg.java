package batsnet.internal.transport;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.wire.Place;
import java.net.InetSocketAddress;
import java.util.List;

/** A node's part in a flow: its place there, where it sends the flow on, and what paces that. */
public final class Leg {
  private final Transmitter transmitter;
  private Place place;
  private List<InetSocketAddress> destinations = List.of();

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
    return destinations;
  }

  public void moveTo(Place place, List<InetSocketAddress> destinations) {
    this.place = place;
    this.destinations = List.copyOf(destinations);
    transmitter.declare(place);
    transmitter.setCopies(Math.max(1, destinations.size()));
  }
}
