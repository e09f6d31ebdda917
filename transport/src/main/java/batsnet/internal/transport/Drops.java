package batsnet.internal.transport;

import batsnet.internal.text.Printable;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts every dropped packet by reason, and logs the unusual reasons at a bounded rate. */
public final class Drops {
  private static final Logger LOG = LoggerFactory.getLogger(Drops.class);
  private static final DropReason[] REASONS = DropReason.values();

  private static final long RECENT_NS = 5_000_000_000L;

  private final long[] counts = new long[REASONS.length];
  private final LogThrottle[] throttles =
      Stream.generate(LogThrottle::new).limit(REASONS.length).toArray(LogThrottle[]::new);
  private final LongSupplier clock;

  /** For each reason that has advice, the last drop. */
  private final Map<DropReason, Latest> latest = new EnumMap<>(DropReason.class);

  private record Latest(Supplier<String> where, long timeNs) {}

  Drops(LongSupplier clock) {
    this.clock = clock;
  }

  /** Counts one packet that came from {@code sender}. */
  public void count(DropReason reason, InetSocketAddress sender) {
    counts[reason.ordinal()]++;
    if (reason.advice != null) {
      note(reason, () -> "from " + Peers.name(sender));
    }
  }

  /** Counts packets; {@code where} completes "dropped a packet". */
  public void count(DropReason reason, long packets, String where) {
    counts[reason.ordinal()] += packets;
    if (reason.advice != null) {
      note(reason, () -> Printable.of(where));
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

  /** What to tell the operator of the drops in the last few seconds. */
  public List<String> recentAdvice() {
    return latest.entrySet().stream()
        .filter(each -> clock.getAsLong() - each.getValue().timeNs < RECENT_NS)
        .map(
            each -> "dropped a packet " + each.getValue().where.get() + ": " + each.getKey().advice)
        .toList();
  }

  private void note(DropReason reason, Supplier<String> where) {
    latest.put(reason, new Latest(where, clock.getAsLong()));
    if (throttles[reason.ordinal()].allows(clock.getAsLong())) {
      LOG.warn(
          "dropped a packet {}: {} ({}: {} so far)",
          where.get(),
          reason.advice,
          reason,
          counts[reason.ordinal()]);
    }
  }
}
