package batsnet.internal.tunnel.port;

import batsnet.core.BadInputException;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Frame;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The UDP sockets of one port, and the thread that reads them. They are the JDK's, because Netty
 * does not send empty datagrams.
 */
final class PortSockets implements AutoCloseable {
  /** Learns who has sent a datagram, on the reading thread. */
  interface Gate {
    /** Returns why the datagram must be dropped, or null. */
    @Nullable String refusalOf(InetSocketAddress sender, DatagramChannel socket, long nowNs);
  }

  private static final Logger LOG = LoggerFactory.getLogger(PortSockets.class);

  /** A socket's buffer should hold a video's key frame, if {@code net.core.rmem_max} allows. */
  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  private final Selector selector;
  private final Set<DatagramChannel> open = ConcurrentHashMap.newKeySet();
  private final LogThrottle readWarnings = new LogThrottle();
  private final LogThrottle sendWarnings = new LogThrottle();
  private long bufferBytes;

  PortSockets() {
    try {
      selector = Selector.open();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What to tell the user of an address that {@link #open} has failed on. */
  static BadInputException refusal(InetSocketAddress address, IOException cause) {
    return new BadInputException(
        "cannot use UDP " + Peers.name(address) + ": " + cause.getMessage());
  }

  /** Opens a further socket. If it is {@code shared}, it may have the port of others that are. */
  synchronized DatagramChannel open(InetSocketAddress local, boolean shared) throws IOException {
    InetAddress host = local.getAddress();
    DatagramChannel channel =
        host instanceof Inet4Address && !host.isAnyLocalAddress()
            ? DatagramChannel.open(StandardProtocolFamily.INET)
            : DatagramChannel.open();
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, shared);
      channel.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
      channel.setOption(StandardSocketOptions.SO_BROADCAST, true);
      channel.bind(local).configureBlocking(false).register(selector, SelectionKey.OP_READ);
      // Linux doubles the size to allow for its own overhead, and Java reports the half.
      bufferBytes = 2L * channel.getOption(StandardSocketOptions.SO_RCVBUF);
    } catch (IOException | UnsupportedAddressTypeException | ClosedSelectorException e) {
      channel.close();
      throw e instanceof IOException failure
          ? failure
          : new IOException(selector.isOpen() ? "IPv6 is not available" : "the port is closed", e);
    }
    open.add(channel);
    return channel;
  }

  void close(DatagramChannel channel) {
    open.remove(channel);
    closeQuietly(channel);
  }

  void start(Gate gate, Consumer<List<LocalDatagram>> reader) {
    var arrivals =
        new ArrivalClock(bufferBytes > 0 ? bufferBytes : RECEIVE_BUFFER_BYTES, System.nanoTime());
    Thread thread = new Thread(() -> readUntilClosed(arrivals, gate, reader), "batsnet-port");
    thread.setDaemon(true);
    thread.start();
  }

  /** Sends without blocking, and logs a failure. For the node's thread. */
  void send(byte[] datagram, DatagramChannel channel, InetSocketAddress to) {
    try {
      if (channel.send(ByteBuffer.wrap(datagram), to) < datagram.length) {
        throw new IOException("the socket's buffer is full");
      }
    } catch (IOException | UnsupportedAddressTypeException e) {
      if (channel.isOpen() && sendWarnings.allows(System.nanoTime())) {
        LOG.warn(
            "cannot deliver to {}: {}",
            Peers.name(to),
            Objects.requireNonNullElse(e.getMessage(), "IPv6 is not available"));
      }
    }
  }

  @Override
  public synchronized void close() {
    closeQuietly(selector);
    open.forEach(this::close);
  }

  private static void closeQuietly(Closeable resource) {
    try {
      resource.close();
    } catch (IOException e) {
      LOG.debug("cannot close a program's socket: {}", e.getMessage());
    }
  }

  private void readUntilClosed(
      ArrivalClock arrivals, Gate gate, Consumer<List<LocalDatagram>> reader) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
    List<SelectionKey> ready = new ArrayList<>();
    try {
      while (true) {
        long nowNs = System.nanoTime();
        ready.clear();
        if (selector.selectNow(ready::add) == 0) {
          arrivals.foundEmpty(nowNs);
          selector.select(ready::add, TimeUnit.NANOSECONDS.toMillis(arrivals.pollNs()));
        }
        for (SelectionKey key : ready) {
          List<LocalDatagram> datagrams =
              readWaiting((DatagramChannel) key.channel(), buffer, arrivals, gate);
          if (!datagrams.isEmpty()) {
            reader.accept(datagrams);
          }
        }
      }
    } catch (ClosedSelectorException closed) {
      LOG.debug("a program's port has closed");
    } catch (IOException e) {
      LOG.error("cannot read from a program's port any more: {}", e.getMessage());
    }
  }

  private List<LocalDatagram> readWaiting(
      DatagramChannel channel, ByteBuffer buffer, ArrivalClock arrivals, Gate gate) {
    List<LocalDatagram> datagrams = new ArrayList<>();
    for (int read = 0; read < ProgramPort.READ_BATCH; read++) {
      long nowNs = System.nanoTime();
      InetSocketAddress sender = receive(channel, buffer.clear());
      if (sender == null) {
        break;
      }
      long arrivedNs = arrivals.read(buffer.position(), nowNs);
      String refusal =
          buffer.position() > Frame.MAX_DATAGRAM_BYTES
              ? "a tunnel carries at most " + Frame.MAX_DATAGRAM_BYTES + " bytes"
              : gate.refusalOf(sender, channel, nowNs);
      if (refusal == null) {
        byte[] datagram = new byte[buffer.position()];
        buffer.get(0, datagram);
        datagrams.add(new LocalDatagram(datagram, arrivedNs));
      } else if (readWarnings.allows(nowNs)) {
        LOG.warn("dropped a datagram from {}: {}", Peers.name(sender), refusal);
      }
    }
    return datagrams;
  }

  private static @Nullable InetSocketAddress receive(DatagramChannel channel, ByteBuffer buffer) {
    try {
      return (InetSocketAddress) channel.receive(buffer);
    } catch (IOException e) {
      LOG.debug("cannot read from a program's socket: {}", e.toString());
      return null;
    }
  }
}
