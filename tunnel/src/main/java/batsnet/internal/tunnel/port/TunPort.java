package batsnet.internal.tunnel.port;

import batsnet.internal.jni.TunDevice;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.udp.ConditionLog;
import batsnet.internal.wire.Frame;
import batsnet.internal.wire.HostAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A port that is a TUN device, whose datagrams are IP packets. */
final class TunPort implements ProgramPort {
  private static final Logger LOG = LoggerFactory.getLogger(TunPort.class);

  /** A device holds 500 packets unless it is told otherwise, and each may count for this much. */
  private static final long QUEUE_BYTES = 500 * 2048;

  /** A user who lets batsnet make the device needs a moment to give it an address. */
  private static final int REFRESHES_BEFORE_WARNING = 10;

  private final TunDevice device;
  private final Consumer<RuntimeException> onFailure;
  private final LogThrottle warnings = new LogThrottle();
  private final ConditionLog condition = new ConditionLog(LOG);
  private volatile List<HostAddress> addresses = List.of();
  private volatile boolean closed;
  private @Nullable Thread thread;
  private int refreshes;

  /** {@code onFailure} is told if the device is deleted. */
  TunPort(String name, Consumer<RuntimeException> onFailure) {
    this.device = TunDevice.open(name);
    this.onFailure = onFailure;
    refresh();
  }

  @Override
  public void start(Consumer<List<LocalDatagram>> reader) {
    thread = new Thread(() -> readUntilClosed(reader), "batsnet-tun");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void deliver(byte[] packet) {
    try {
      device.write(packet);
    } catch (IOException e) {
      if (warnings.allows(System.nanoTime())) {
        LOG.warn("cannot deliver to {}: {}", device.name(), e.getMessage());
      }
    }
  }

  @Override
  public List<HostAddress> addresses() {
    return addresses;
  }

  @Override
  public void refresh() {
    addresses = readAddresses();
    refreshes = Math.min(REFRESHES_BEFORE_WARNING, refreshes + 1);
    if (addresses.stream().anyMatch(each -> !each.address().isLinkLocalAddress())) {
      condition.clear(device.name() + " has an address now");
    } else if (refreshes == REFRESHES_BEFORE_WARNING) {
      condition.report(
          "%1$s has no address; give it one, as with 'sudo ip address add 10.9.0.N/24 dev %1$s'"
              .formatted(device.name()));
    }
  }

  /**
   * The node must have stopped. The descriptor is closed only once nothing can read it any more.
   */
  @Override
  public void close() {
    closed = true;
    try {
      if (thread != null) {
        thread.join();
      }
      device.close();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private List<HostAddress> readAddresses() {
    try {
      return Stream.ofNullable(NetworkInterface.getByName(device.name()))
          .flatMap(own -> own.getInterfaceAddresses().stream())
          .sorted(
              Comparator.comparing(each -> each.getAddress().getAddress(), Arrays::compareUnsigned))
          .map(each -> new HostAddress(each.getAddress(), each.getNetworkPrefixLength()))
          .limit(Frame.Addresses.MAX)
          .toList();
    } catch (SocketException e) {
      return List.of();
    }
  }

  private void readUntilClosed(Consumer<List<LocalDatagram>> reader) {
    ArrivalClock arrivals = new ArrivalClock(QUEUE_BYTES, System.nanoTime());
    try {
      while (!closed) {
        device.await(arrivals.pollNs());
        List<LocalDatagram> packets = readWaiting(arrivals);
        if (!packets.isEmpty()) {
          reader.accept(packets);
        }
      }
    } catch (IOException e) {
      onFailure.accept(
          new UncheckedIOException(
              new IOException("cannot read from " + device.name() + ": " + e.getMessage(), e)));
    }
  }

  private List<LocalDatagram> readWaiting(ArrivalClock arrivals) throws IOException {
    List<LocalDatagram> packets = new ArrayList<>();
    for (int read = 0; read < READ_BATCH; read++) {
      long nowNs = System.nanoTime();
      byte[] packet = device.read();
      if (packet == null) {
        arrivals.foundEmpty(nowNs);
        break;
      }
      long arrivedNs = arrivals.read(packet.length, nowNs);
      if (packet.length <= Frame.MAX_DATAGRAM_BYTES) {
        packets.add(new LocalDatagram(packet, arrivedNs));
      }
    }
    return packets;
  }
}
