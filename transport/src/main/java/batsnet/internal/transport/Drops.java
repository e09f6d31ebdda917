package batsnet.internal.transport;

import batsnet.internal.text.Printable;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts every dropped packet by reason, and logs the unusual reasons at a bounded rate. */
public final class Drops {
  private static final Logger LOG = LoggerFactory.getLogger(Drops.class);
  private static final DropReason[] REASONS = DropReason.values();

  private final long[] counts = new long[REASONS.length];
  private final LogThrottle[] throttles =
      Stream.generate(LogThrottle::new).limit(REASONS.length).toArray(LogThrottle[]::new);
  private final LongSupplier clock;

  Drops(LongSupplier clock) {
    this.clock = clock;
  }

  /** Counts one packet that came from {@code sender}. */
  public void count(DropReason reason, InetSocketAddress sender) {
    if (add(reason, 1)) {
      log(reason, "from " + Peers.name(sender));
    }
  }

  /** Counts packets; {@code where} completes "dropped a packet". */
  public void count(DropReason reason, long packets, String where) {
    if (add(reason, packets)) {
      log(reason, Printable.of(where));
    }
  }

  /** Every reason's count, zeros included. */
  public Map<String, Long> snapshot() {
    Map<String, Long> snapshot = new LinkedHashMap<>();
    for (DropReason reason : REASONS) {
      snapshot.put(reason.toString(), counts[reason.ordinal()]);
    }
    return Collections.unmodifiableMap(snapshot);
  }

  private boolean add(DropReason reason, long packets) {
    counts[reason.ordinal()] += packets;
    return reason.advice != null && throttles[reason.ordinal()].allows(clock.getAsLong());
  }

  private void log(DropReason reason, String where) {
    long total = counts[reason.ordinal()];
    LOG.warn("dropped a packet {}: {} ({}: {} so far)", where, reason.advice, reason, total);
  }
}
