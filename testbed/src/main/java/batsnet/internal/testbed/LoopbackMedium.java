package batsnet.internal.testbed;

import batsnet.internal.emulation.Topology;
import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.LinkFrame;
import batsnet.internal.testbed.medium.Medium;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Radio;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs the simulator's {@link Medium} in real time, between nodes on loopback sockets.
 *
 * <p>Each node has a proxy socket here, from which its packets seem to come. What a node sends to
 * its own proxy goes toward the sinks, as the {@link Addressing} says. What it sends to another's
 * proxy goes to that node alone.
 */
final class LoopbackMedium implements Wiring {
  /** While the medium is busy, it looks at the sockets and the clock this often. */
  private static final long STEP_NS = 100_000;

  /** Bounds the frames in flight on links with a long delay; more are lost. */
  private static final int MAX_EVENTS = 30_000;

  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  private final Topology topology;
  private final Addressing addressing;
  private final int mtu;
  private final EventQueue events = new EventQueue();
  private final Medium medium;
  private final List<Proxy> proxies = new ArrayList<>();
  private final Map<SocketAddress, Proxy> bySocket = new ConcurrentHashMap<>();
  private final ByteBuffer buffer = ByteBuffer.allocate(Limits.MAX_MTU);
  private final long startNs = System.nanoTime();
  private final Selector selector;
  private final CompletableFuture<Void> stopped;
  private volatile boolean closing;

  private static final class Proxy {
    final Host host;
    final DatagramChannel socket;

    /** Where the node takes broadcasts. A source takes none. */
    volatile @Nullable SocketAddress listener;

    /** Where the node's own broadcasts come from, and so where it expects replies. */
    @Nullable SocketAddress origin;

    Proxy(Host host, DatagramChannel socket) {
      this.host = host;
      this.socket = socket;
    }
  }

  LoopbackMedium(
      Topology topology, Addressing addressing, int mtu, Function<EventQueue, Medium> newMedium) {
    this.topology = topology;
    this.addressing = addressing;
    this.mtu = mtu;
    this.medium = newMedium.apply(events);
    try {
      selector = Selector.open();
      for (int site = 0; site < topology.sites(); site++) {
        openProxy(new Host(site, site));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    stopped = CompletableFuture.runAsync(this::run, job -> new Thread(job, "medium").start());
  }

  @Override
  public SocketSettings sockets(int site) {
    var own = (InetSocketAddress) proxies.get(site).socket.socket().getLocalSocketAddress();
    if (addressing == Addressing.FOUND) {
      return SocketSettings.onEmulatedRadio(
          ANY_LOOPBACK_PORT, new Radio(own, mtu - Peers.headerBytes(own)));
    }
    InetSocketAddress listen = site == Topology.SOURCE_SITE ? null : ANY_LOOPBACK_PORT;
    List<InetSocketAddress> to = site < topology.sinkSite(0) ? List.of(own) : List.of();
    return new SocketSettings(listen, null, to, null, null);
  }

  @Override
  public void listensAt(int site, InetSocketAddress address) {
    bySocket.put(address, proxies.get(site));
    proxies.get(site).listener = address;
  }

  @Override
  public int sourceCopies() {
    return 1;
  }

  /** Stops the medium, and throws if a failure had stopped it already. */
  @Override
  public void close() {
    closing = true;
    selector.wakeup();
    stopped.join();
  }

  private void openProxy(Host host) throws IOException {
    DatagramChannel socket = DatagramChannel.open();
    socket.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
    Proxy proxy = new Proxy(host, socket.bind(ANY_LOOPBACK_PORT));
    socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, proxy);
    proxies.add(proxy);
    medium.attach(host);
  }

  private void run() {
    try (selector) {
      while (!closing) {
        if (events.size() == 0) {
          selector.select(this::read);
        } else if (selector.selectNow(this::read) == 0) {
          LockSupport.parkNanos(Math.min(STEP_NS, events.nextNs() - elapsedNs()));
        }
        events.runUntil(elapsedNs());
      }
      for (Proxy proxy : proxies) {
        proxy.socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long elapsedNs() {
    return System.nanoTime() - startNs;
  }

  private void read(SelectionKey key) {
    Proxy proxy = (Proxy) key.attachment();
    SocketAddress from;
    try {
      from = proxy.socket.receive(buffer.clear());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    events.runUntil(elapsedNs());
    if (from == null || events.size() >= MAX_EVENTS) {
      return;
    }
    Proxy sender = bySocket.getOrDefault(from, proxy);
    byte[] bytes = Arrays.copyOf(buffer.array(), buffer.position());
    if (!sender.equals(proxy)) {
      medium.send(new CarriedFrame(sender, proxy, bytes));
      return;
    }
    proxy.origin = from;
    bySocket.put(from, proxy);
    if (addressing != Addressing.UNICAST) {
      medium.send(new CarriedFrame(sender, null, bytes));
      return;
    }
    for (int site : topology.nextSites(sender.host.site())) {
      medium.send(new CarriedFrame(sender, proxies.get(site), bytes));
    }
  }

  private final class CarriedFrame implements LinkFrame {
    private final Proxy from;
    private final @Nullable Proxy to;
    private final byte[] bytes;

    CarriedFrame(Proxy from, @Nullable Proxy to, byte[] bytes) {
      this.from = from;
      this.to = to;
      this.bytes = bytes;
    }

    @Override
    public Host sender() {
      return from.host;
    }

    @Override
    public int wireBytes() {
      return bytes.length + Peers.headerBytes(ANY_LOOPBACK_PORT);
    }

    @Override
    public boolean isUnicast() {
      return to != null;
    }

    @Override
    public boolean isFor(Host host) {
      return addressAt(host) != null;
    }

    @Override
    public void arriveAt(Host host) {
      try {
        from.socket.send(ByteBuffer.wrap(bytes), addressAt(host));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private @Nullable SocketAddress addressAt(Host host) {
      if (to == null) {
        return proxies.get(host.site()).listener;
      }
      if (to.host != host) {
        return null;
      }
      return to.host.site() > from.host.site() ? to.listener : to.origin;
    }
  }
}
