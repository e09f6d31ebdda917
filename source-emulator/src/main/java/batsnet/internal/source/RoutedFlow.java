package batsnet.internal.source;

import batsnet.internal.route.SourceRouter;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.FlowId;
import batsnet.internal.wire.Limits;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;

/** A source's router, which takes all of the source's transfers for one flow. */
final class RoutedFlow {
  final SourceRouter router;

  private final RandomGenerator secrets;
  private long family;
  private long transfers;
  private long packetsBefore;
  private long packets;

  /** The size of the first input tells the router how much a search is worth. */
  RoutedFlow(Input first, SourceSettings settings, NodeContext context) {
    secrets = context.secrets();
    router =
        SourceRouter.of(
            settings.toNodes(),
            (double) Math.max(0, first.size()) / settings.payloadBytes(),
            context);
  }

  /**
   * Draws the identifier of the next transfer, and has the route carry that. Transfers of one
   * {@link FlowId} family find the route set up at each relay, and its rate found.
   */
  long nextTransfer() {
    int index = (int) (transfers++ % Limits.MAX_STREAMS);
    family = index == 0 ? secrets.nextLong() : family;
    packetsBefore += packets;
    packets = 0;
    long transfer = FlowId.ofStream(family, index);
    router.carry(transfer);
    return transfer;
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
