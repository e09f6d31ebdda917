package batsnet.internal.transport;

import batsnet.internal.congestion.Neighbour;
import batsnet.internal.wire.ReportSpacing;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Asks next hops to report less often, so that all reports take a small share of the channel. */
final class SpacingRequests {
  /** The reports of this many next hops take under 5% of the bytes. More must report less often. */
  private static final int NEXT_HOPS_PER_SPACING = 3;

  private static final int MAX_SPACING = 48;

  private record Request(InetSocketAddress address, long transfer, int spacing) {}

  private @Nullable Request request;

  /** Takes any packet that the node has seen, and how many neighbours report. */
  void review(Inbound in, int neighbours) {
    Neighbour reporter = in.reporter();
    if (reporter == null || !in.packet().type().isHopReport()) {
      return;
    }
    int shared = (neighbours + NEXT_HOPS_PER_SPACING - 1) / NEXT_HOPS_PER_SPACING;
    int wanted = Math.min(MAX_SPACING, shared * in.thinning());
    if (wanted != in.report().spacing() && reporter.takeTurnToRequestSpacing()) {
      request = new Request(in.address(), in.packet().transfer(), wanted);
    }
  }

  /** Writes a request if one is due. */
  boolean poll(Outbound out, Role sender) {
    if (request == null) {
      return false;
    }
    new ReportSpacing(request.spacing()).write(out.packet(), sender, request.transfer());
    out.replyTo(request.address());
    request = null;
    return true;
  }
}
