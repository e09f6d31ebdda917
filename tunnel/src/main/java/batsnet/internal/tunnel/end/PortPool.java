package batsnet.internal.tunnel.end;

import batsnet.internal.tunnel.LocalPort;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sink's local ports. Each source has its own, so that replies find their way. A new source takes
 * over the port of one that has gone: a program that is bound to its first peer then carries on
 * when the source restarts. So there are never more ports than sources at one time.
 */
final class PortPool {
  /** The user of a port. */
  interface Tenant {
    /** Takes a datagram from the program, unless it has closed. */
    boolean offer(byte[] datagram, long waitedNs);

    boolean hasGone();
  }

  private final class Lease {
    final LocalPort port;
    Tenant tenant;

    Lease(Tenant first) {
      tenant = first;
      port = opener.open((datagram, waitedNs) -> offer(tenant, datagram, waitedNs));
    }
  }

  private final List<Lease> leases = new ArrayList<>();
  private final LocalPort.Opener opener;
  private @Nullable Tenant latest;
  private long dropped;

  PortPool(LocalPort.Opener opener) {
    this.opener = opener;
  }

  void deliver(Tenant tenant, byte[] datagram) {
    latest = tenant;
    portOf(tenant).deliver(datagram);
  }

  /** Hands a datagram to the tenant that delivered last. */
  void offerToLatest(byte[] datagram, long waitedNs) {
    offer(latest, datagram, waitedNs);
  }

  /** How many of the programs' datagrams found no tenant to take them. */
  long dropped() {
    return dropped;
  }

  private void offer(@Nullable Tenant tenant, byte[] datagram, long waitedNs) {
    if (tenant == null || !tenant.offer(datagram, waitedNs)) {
      dropped++;
    }
  }

  private LocalPort portOf(Tenant tenant) {
    for (Lease lease : leases) {
      if (lease.tenant == tenant) {
        return lease.port;
      }
    }
    for (Lease lease : leases) {
      if (lease.tenant.hasGone()) {
        lease.tenant = tenant;
        return lease.port;
      }
    }
    leases.add(new Lease(tenant));
    return portOf(tenant);
  }
}
