package batsnet.internal.tunnel.end;

import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.wire.NodeName;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A sink's local ports for one stream. Each source has its own, so that replies find their way, and
 * no source of another name or identity ever gets it. One that restarts has its port again, so a
 * program that is bound to its first peer carries on.
 */
final class PortPool {
  /** Whether a tenant's source still runs. */
  enum Presence {
    PRESENT,
    UNCERTAIN,
    GONE
  }

  /** The user of a port. */
  interface Tenant {
    Introduction source();

    /** Takes a datagram from the program. */
    void offer(byte[] datagram, long waitedNs);

    /**
     * Finds out whether the source has run at any time since {@code sinceNs}, by asking it once.
     */
    Presence presenceSince(long sinceNs);

    /** Ends a tenant whose source has restarted. */
    void evict();
  }

  private static final Logger LOG = LoggerFactory.getLogger(PortPool.class);

  /** Beyond these, the ports of sources that are forgotten are closed, the eldest first. */
  private static final int MAX_KEPT_PORTS = 32;

  private final class Lease implements LocalPort.Intake {
    final Introduction source;
    final LocalPort port;
    @Nullable Tenant tenant;

    /** Sets apart sources that give the same introduction, and run at the same time. */
    final int namesake;

    Lease(Tenant first, int namesake) {
      this.source = first.source();
      this.tenant = first;
      this.namesake = namesake;
      port = opener.open(this);
    }

    @Override
    public void offer(byte[] datagram, long waitedNs) {
      if (tenant == null) {
        dropped++;
      } else {
        tenant.offer(datagram, waitedNs);
      }
    }

    @Override
    public String name() {
      return source.name();
    }

    /** Users' programs may hold ports that follow from this, so it must stay as it is. */
    @Override
    public long identity() {
      String all = source.name() + "/" + source.stream() + "/" + source.identity() + "/" + namesake;
      return UUID.nameUUIDFromBytes(all.getBytes(StandardCharsets.US_ASCII))
          .getLeastSignificantBits();
    }

    @Override
    public boolean isKnown() {
      return tenant != null;
    }
  }

  private final List<Lease> leases = new ArrayList<>();
  private final LocalPort.Opener opener;
  private @Nullable Lease latest;
  private long dropped;

  PortPool(LocalPort.Opener opener) {
    this.opener = opener;
  }

  /**
   * The port for a source that has proved itself at {@code sinceNs}; null while it is not yet known
   * whether that is an earlier one which has restarted, or its namesake.
   */
  @Nullable LocalPort claim(Tenant tenant, long sinceNs) {
    List<Lease> alike =
        leases.stream().filter(each -> each.source.equals(tenant.source())).toList();
    List<Presence> presences =
        alike.stream()
            .map(each -> each.tenant == null ? Presence.GONE : each.tenant.presenceSince(sinceNs))
            .toList();
    for (int i = 0; i < alike.size(); i++) {
      if (presences.get(i) != Presence.PRESENT) {
        return presences.get(i) == Presence.GONE ? takeOver(alike.get(i), tenant) : null;
      }
    }
    if (!alike.isEmpty() && !tenant.source().name().equals(NodeName.NONE)) {
      LOG.warn(
          "several sources are named {}, and may swap ports when one restarts; give each its own --node-name",
          tenant.source().name());
    }
    closeSurplus();
    Lease lease =
        new Lease(tenant, alike.stream().mapToInt(each -> each.namesake + 1).max().orElse(0));
    leases.add(lease);
    return lease.port;
  }

  /** Keeps a tenant's port for the time when its source returns. */
  void release(Tenant tenant) {
    leases.stream().filter(each -> each.tenant == tenant).forEach(each -> each.tenant = null);
  }

  void deliver(Tenant tenant, byte[] datagram) {
    for (Lease lease : leases) {
      if (lease.tenant == tenant) {
        latest = lease;
        lease.port.deliver(datagram);
      }
    }
  }

  /** Hands a datagram to the source that delivered last. */
  void offerToLatest(byte[] datagram, long waitedNs) {
    if (latest == null) {
      dropped++;
    } else {
      latest.offer(datagram, waitedNs);
    }
  }

  /** How many of the programs' datagrams found no tenant to take them. */
  long dropped() {
    return dropped;
  }

  private static LocalPort takeOver(Lease lease, Tenant tenant) {
    if (lease.tenant != null) {
      lease.tenant.evict();
    }
    lease.tenant = tenant;
    return lease.port;
  }

  private void closeSurplus() {
    for (var eldestFirst = leases.iterator();
        eldestFirst.hasNext() && leases.size() >= MAX_KEPT_PORTS; ) {
      Lease lease = eldestFirst.next();
      if (lease.tenant == null) {
        lease.port.close();
        eldestFirst.remove();
      }
    }
  }
}
