package batsnet.internal.tunnel.port;

import batsnet.internal.transport.LogThrottle;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.wire.HostAddress;
import batsnet.internal.wire.IpHeader;
import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Joins a sink's one TUN device to all its sources. An address belongs to the source that first
 * announced it or sent from it, until the sink forgets that source. For the node's thread.
 */
final class IpSwitch implements LocalPort.Opener, LocalPort.Intake {
  private static final Logger LOG = LoggerFactory.getLogger(IpSwitch.class);

  /** Of the addresses that a source has only sent from, the ones that were last used are kept. */
  static final int MAX_LEARNED = 256;

  /** One source. */
  private final class Spoke implements LocalPort {
    final LocalPort.Intake source;
    final Set<InetAddress> learned = new LinkedHashSet<>();
    List<HostAddress> announced = List.of();

    /** Those of the announced that no other source had. */
    List<InetAddress> granted = List.of();

    Spoke(LocalPort.Intake source) {
      this.source = source;
    }

    @Override
    public void deliver(byte[] packet) {
      IpHeader header = IpHeader.read(packet);
      if (header == null || header.source().isAnyLocalAddress() || learn(header.source())) {
        device.accept(packet);
      }
    }

    @Override
    public void announce(List<HostAddress> addresses) {
      announced = addresses;
      granted = addresses.stream().map(HostAddress::address).filter(this::claim).toList();
    }

    @Override
    public void close() {
      spokes.remove(this);
    }

    boolean has(InetAddress address) {
      return granted.contains(address) || learned.contains(address);
    }

    boolean isOnSubnetOf(InetAddress address) {
      return announced.stream().anyMatch(own -> own.sharesSubnetWith(address));
    }

    private boolean learn(InetAddress address) {
      if (granted.contains(address)) {
        return true;
      }
      if (!learned.remove(address) && !claim(address)) {
        return false;
      }
      if (learned.size() == MAX_LEARNED) {
        learned.remove(learned.iterator().next());
      }
      return learned.add(address);
    }

    private boolean claim(InetAddress address) {
      Spoke owner = ownerOf(address);
      if (owner == null || owner == this) {
        return true;
      }
      if (!owner.source.isKnown()) {
        owner.learned.remove(address);
        owner.granted = owner.granted.stream().filter(each -> !each.equals(address)).toList();
        return true;
      }
      warn(
          "the sources '%s' and '%s' both use the address %s, which stays with the first; give each its own"
              .formatted(owner.source.name(), source.name(), NetUtil.toAddressString(address)));
      return false;
    }
  }

  private final Consumer<byte[]> device;
  private final List<Spoke> spokes = new ArrayList<>();
  private final LogThrottle warnings = new LogThrottle();

  IpSwitch(Consumer<byte[]> device) {
    this.device = device;
  }

  @Override
  public LocalPort open(LocalPort.Intake source) {
    Spoke spoke = new Spoke(source);
    spokes.add(spoke);
    return spoke;
  }

  /** Takes a packet from the device. */
  @Override
  public void offer(byte[] packet, long waitedNs) {
    IpHeader header = IpHeader.read(packet);
    if (header == null) {
      return;
    }
    InetAddress to = header.destination();
    Spoke owner = ownerOf(to);
    if (owner != null) {
      owner.source.offer(packet, waitedNs);
    } else if (to.isMulticastAddress() || isBroadcast(to)) {
      spokes.stream()
          .filter(each -> each.source.isKnown())
          .forEach(each -> each.source.offer(packet, waitedNs));
    } else if (spokes.size() == 1 && !spokes.get(0).isOnSubnetOf(to)) {
      // The user has routed a network behind the source here, and only one source has ever come.
      spokes.get(0).source.offer(packet, waitedNs);
    } else {
      warn(
          "dropped a packet for "
              + NetUtil.toAddressString(to)
              + ", since no source has that address");
    }
  }

  private boolean isBroadcast(InetAddress to) {
    return spokes.stream()
        .flatMap(each -> each.announced.stream())
        .filter(own -> own.address() instanceof Inet4Address)
        .anyMatch(
            own -> new Repliers.Subnet(own.address(), own.prefixLength()).hearsBroadcastTo(to));
  }

  private @Nullable Spoke ownerOf(InetAddress address) {
    for (Spoke spoke : spokes) {
      if (spoke.has(address)) {
        return spoke;
      }
    }
    return null;
  }

  private void warn(String line) {
    if (warnings.allows(System.nanoTime())) {
      LOG.warn(line);
    }
  }
}
