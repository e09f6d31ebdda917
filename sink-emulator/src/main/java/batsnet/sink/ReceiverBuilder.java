package batsnet.sink;

import batsnet.core.BadInputException;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a sink needs to start. The methods mirror the flags of {@code batsnet receive}. A value that
 * cannot be used is refused with {@link BadInputException}, and so is a port that is taken. Later
 * releases may add methods, so do not implement this.
 */
public interface ReceiverBuilder {
  /** Where packets arrive; port 7700 on every interface unless this is called. */
  ReceiverBuilder listen(InetSocketAddress address);

  /** A multicast group to join. */
  ReceiverBuilder group(InetAddress group);

  /** The interface for multicast, which need not be up yet. */
  ReceiverBuilder networkInterface(String name);

  /**
   * Adds a Wi-Fi monitor interface, on which the sink also takes packets that are sent to others.
   * It need not exist yet. Starting then needs 64-bit Linux and {@code CAP_NET_RAW}.
   */
  ReceiverBuilder overhear(String monitor);

  /** Reads the {@code endpoint.key} that {@code batsnet keygen} wrote. */
  ReceiverBuilder key(Path file);

  /** Runs without a key, for nodes that do the same. Anyone on the network can then send to it. */
  ReceiverBuilder insecure();

  /**
   * How long a silent source keeps its transfer; 60 s unless this is called. A tunnel ignores it.
   */
  ReceiverBuilder timeout(Duration timeout);

  /**
   * The node name, by which sources know and choose this sink, in up to 47 characters of ASCII; the
   * host's name by default.
   */
  ReceiverBuilder name(String name);

  /** Takes one transfer or sync, and stops with its result. A tunnel refuses it. */
  ReceiverBuilder once();

  /** Stores each source's content in a subfolder that has its node name. Only a folder heeds it. */
  ReceiverBuilder bySource();

  /** Lets a sync replace a file that differs. Otherwise the new one is stored beside it. */
  ReceiverBuilder replace();

  /** Who is told of each transfer. A tunnel refuses it. */
  ReceiverBuilder listener(ReceiverListener listener);

  /**
   * Delivers a tunnel's datagrams as soon as they are known, without waiting for earlier ones. It
   * holds for all streams. Files ignore it.
   */
  ReceiverBuilder unordered();

  /** Starts to store transfers in a folder, which is made if need be. */
  Receiver receive(Path folder);

  /**
   * Starts to store transfers in a folder, and to take a tunnel's streams at the same port. It
   * refuses {@link #once}.
   */
  Receiver receive(Path folder, List<NamedStream> streams);

  /**
   * Starts to write one transfer to a stream as it is verified, and closes the stream if it is
   * whole.
   */
  Receiver receive(OutputStream stream);

  /**
   * Starts the far end of tunnels, which delivers to a UDP address. What the program there sends
   * back returns through the tunnel that it answers.
   */
  Tunnel tunnel(InetSocketAddress program);

  /**
   * Starts the far end of tunnels. {@code datagrams} gets what comes out, on the tunnel's own
   * thread, and must not block.
   */
  Tunnel tunnel(Consumer<byte[]> datagrams);

  /**
   * Starts the far end of tunnels, which takes 1 to 16 streams of different names from any source.
   */
  Tunnel tunnel(List<NamedStream> streams);
}
