package batsnet.internal.source;

import batsnet.internal.route.SourceRouter;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.NodeContext;
import java.util.OptionalLong;

/** A source's router, which takes all of the source's transfers for one flow. */
final class RoutedFlow {
  final SourceRouter router;

  private long packetsBefore;
  private long packets;

  /** The size of the first input tells the router how much a search is worth. */
  RoutedFlow(Input first, SourceSettings settings, NodeContext context) {
    router =
        SourceRouter.of(
            settings.toNodes(),
            (double) Math.max(0, first.size()) / settings.payloadBytes(),
            context);
  }

  void carry(long transfer) {
    packetsBefore += packets;
    packets = 0;
    router.carry(transfer);
  }

  /**
   * Takes a receipt's word of how many packets of the transfer the slowest sink has, if any has
   * joined.
   */
  void progress(OptionalLong arrivedPackets) {
    packets = arrivedPackets.orElse(packets);
    router.progress((double) (packetsBefore + packets));
  }
}
