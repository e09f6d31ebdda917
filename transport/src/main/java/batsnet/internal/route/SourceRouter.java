package batsnet.internal.route;

import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.Limits;
import java.util.List;

/** What a source asks of its router. The defaults are those of one that was told where to send. */
public interface SourceRouter extends Router {
  /**
   * The router that suits the host.
   *
   * @param sinkNames if there are none, the flow is for every sink that is found
   * @param packets the size of the flow, or 0 if that is not known
   */
  static SourceRouter of(List<String> sinkNames, double packets, NodeContext context) {
    return context.host().findsRoutes()
        ? new PathFinder(sinkNames, packets, context)
        : new SourceRouter() {};
  }

  /** Has the route carry a transfer or tunnel from now on. */
  default void carry(long id) {}

  default void setDemand(Demand demand) {}

  /** Takes a receipt's word of how many packets have reached the sinks so far. */
  default void progress(double packets) {}

  /** Takes how many bytes a tunnel has sent so far, which stands in for the receipts of a file. */
  default void sent(long bytes) {}

  /** Whether the source has anywhere to send to. Once it has, it always will. */
  default boolean hasRoute() {
    return true;
  }

  /** Whether the source must hold its data back, so that links can be timed. */
  default boolean wantsQuiet() {
    return false;
  }

  /** The longest UDP payload that the route carries in one piece. */
  default int datagramBytes() {
    return Limits.MAX_MTU;
  }

  /** The names of the route's relays, nearest first. */
  default List<String> relayNames() {
    return List.of();
  }

  /** The nodes that have been found, in brackets, to end a message about a sink that has not. */
  default String describeNodes() {
    return "";
  }
}
