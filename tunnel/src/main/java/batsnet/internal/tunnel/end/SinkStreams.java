package batsnet.internal.tunnel.end;

import batsnet.internal.transport.LogThrottle;
import batsnet.internal.tunnel.TakenStream;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.StreamName;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The streams that a sink takes. */
final class SinkStreams {
  private static final Logger LOG = LoggerFactory.getLogger(SinkStreams.class);

  final DeliveryMeter total = new DeliveryMeter(null);
  final List<SinkStream> all;

  private final Introduction introduction;
  private final LogThrottle warnings = new LogThrottle();

  /** The names that have been reported since the throttle last allowed a line. */
  private final Set<String> reported = new HashSet<>();

  SinkStreams(String nodeName, List<TakenStream> streams) {
    all = streams.stream().map(each -> new SinkStream(each, total)).toList();
    introduction = new Introduction(nodeName, streams.stream().map(TakenStream::name).toList(), 0);
  }

  Introduction introduction() {
    return introduction;
  }

  @Nullable SinkStream find(String name) {
    return all.stream().filter(each -> each.name.equals(name)).findAny().orElse(null);
  }

  /** Tells the user of a source whose stream is none of these. */
  void warnOfLack(Introduction source, long nowNs) {
    if (warnings.allows(nowNs)) {
      reported.clear();
    }
    if (reported.size() < Limits.MAX_STREAMS && reported.add(source.stream())) {
      LOG.warn(
          "{} sends {}, which no --out takes; this sink has {}",
          source.name().equals(NodeName.NONE) ? "a source" : source.name(),
          StreamName.describe(source.stream()),
          StreamName.list(introduction.streams()));
    }
  }
}
