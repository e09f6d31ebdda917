package batsnet.internal.tunnel.port;

import batsnet.core.BadInputException;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.wire.Frame;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link LocalPort} that is a UDP socket. It is the JDK's, with a thread of its own to read it,
 * because Netty does not send empty datagrams.
 */
public final class UdpPort implements LocalPort {
  private static final Logger LOG = LoggerFactory.getLogger(UdpPort.class);

  /** The socket's buffer should hold a video's key frame, if {@code net.core.rmem_max} allows. */
  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  private static final int READ_BATCH = 64;

  private final DatagramChannel channel;
  private final Selector selector;
  private final InetSocketAddress address;
  private final @Nullable InetSocketAddress fixedPeer;
  private final @Nullable Repliers repliers;
  private final ArrivalClock arrivals;
  private final LogThrottle readWarnings = new LogThrottle();
  private final LogThrottle sendWarnings = new LogThrottle();
  private volatile @Nullable InetSocketAddress peer;

  private UdpPort(DatagramChannel channel, @Nullable InetSocketAddress fixedPeer)
      throws IOException {
    this.channel = channel;
    this.address = (InetSocketAddress) channel.getLocalAddress();
    this.fixedPeer = fixedPeer;
    this.repliers = fixedPeer == null ? null : Repliers.of(fixedPeer.getAddress());
    this.peer = fixedPeer;
    this.selector = Selector.open();
    channel.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
    channel.setOption(StandardSocketOptions.SO_BROADCAST, true);
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    // Linux doubles the size to allow for its own overhead, and Java reports the half.
    long bufferBytes = 2L * channel.getOption(StandardSocketOptions.SO_RCVBUF);
    this.arrivals = new ArrivalClock(bufferBytes, System.nanoTime());
  }

  /** A port that hears anyone, and delivers to whoever sent last. */
  public static UdpPort listeningOn(InetSocketAddress local) {
    return open(local, null);
  }

  /** A port that delivers to one address, and hears only its {@link Repliers}. */
  public static UdpPort sendingTo(InetSocketAddress peer) {
    InetAddress host = peer.getAddress();
    return open(
        host.isLoopbackAddress() ? new InetSocketAddress(host, 0) : Peers.wildcard(host, 0), peer);
  }

  /** The address that the socket is bound to, with the port that the system chose. */
  public InetSocketAddress address() {
    return address;
  }

  /** Starts to read. {@code reader} runs on the port's thread, and may block to slow it down. */
  void start(Consumer<List<LocalDatagram>> reader) {
    Thread thread = new Thread(() -> readUntilClosed(reader), "batsnet-port");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void deliver(byte[] datagram) {
    InetSocketAddress to = peer;
    try {
      if (to != null && channel.send(ByteBuffer.wrap(datagram), to) < datagram.length) {
        throw new IOException("the socket's buffer is full");
      }
    } catch (IOException e) {
      if (to != null && channel.isOpen() && sendWarnings.allows(System.nanoTime())) {
        LOG.warn("cannot deliver to {}: {}", Peers.name(to), e.getMessage());
      }
    }
  }

  @Override
  public void close() {
    try (selector;
        channel) {
      LOG.debug("closing {}", Peers.name(address));
    } catch (IOException e) {
      LOG.debug("cannot close {}: {}", Peers.name(address), e.getMessage());
    }
  }

  private static UdpPort open(InetSocketAddress local, @Nullable InetSocketAddress peer) {
    try {
      DatagramChannel channel = DatagramChannel.open();
      try {
        return new UdpPort(channel.bind(local), peer);
      } catch (IOException | RuntimeException e) {
        channel.close();
        throw e;
      }
    } catch (UnsupportedAddressTypeException e) {
      throw new BadInputException(
          "cannot use UDP " + Peers.name(peer == null ? local : peer) + ": IPv6 is not available");
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException("cannot use UDP " + Peers.name(local) + ": " + e.getMessage());
    }
  }

  private void readUntilClosed(Consumer<List<LocalDatagram>> reader) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
    while (channel.isOpen()) {
      try {
        selector.select(any -> {}, TimeUnit.NANOSECONDS.toMillis(arrivals.pollNs()));
        List<LocalDatagram> datagrams = readWaiting(buffer);
        if (!datagrams.isEmpty()) {
          reader.accept(datagrams);
        }
      } catch (ClosedSelectorException | ClosedChannelException closed) {
        return;
      } catch (IOException e) {
        LOG.debug("cannot read from {}: {}", Peers.name(address), e.getMessage());
      }
    }
  }

  private List<LocalDatagram> readWaiting(ByteBuffer buffer) throws IOException {
    List<LocalDatagram> datagrams = new ArrayList<>();
    for (int read = 0; read < READ_BATCH; read++) {
      long nowNs = System.nanoTime();
      InetSocketAddress sender = (InetSocketAddress) channel.receive(buffer.clear());
      if (sender == null) {
        arrivals.foundEmpty(nowNs);
        break;
      }
      long arrivedNs = arrivals.read(buffer.position(), nowNs);
      String refusal = refusalOf(sender.getAddress(), buffer.position());
      if (refusal == null) {
        byte[] datagram = new byte[buffer.position()];
        buffer.get(0, datagram);
        datagrams.add(new LocalDatagram(datagram, arrivedNs));
        peer = fixedPeer == null ? sender : fixedPeer;
      } else if (readWarnings.allows(nowNs)) {
        LOG.warn("dropped a datagram from {}: {}", Peers.name(sender), refusal);
      }
    }
    return datagrams;
  }

  private @Nullable String refusalOf(InetAddress sender, int bytes) {
    if (bytes > Frame.MAX_DATAGRAM_BYTES) {
      return "a tunnel carries at most " + Frame.MAX_DATAGRAM_BYTES + " bytes";
    }
    boolean expected = repliers == null || repliers.includes(sender);
    return expected ? null : "only the host that the tunnel delivers to may answer";
  }
}
