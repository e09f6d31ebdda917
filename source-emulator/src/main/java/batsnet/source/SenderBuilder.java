package batsnet.source;

import batsnet.core.BadInputException;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * What a source needs to start. The methods mirror the flags of {@code batsnet send}, and one
 * builder can start any number of sources. Each setting, the name too, stays for all later ones. A
 * value that cannot be used is refused with {@link BadInputException}. Later releases may add
 * methods, so do not implement this.
 */
public interface SenderBuilder {
  /**
   * Adds an address that gets a copy of each packet: a node, a broadcast address or a group. Its
   * port cannot be 0.
   */
  SenderBuilder to(InetSocketAddress address);

  /**
   * Adds the name of a sink that is to get the content, up to 16 names. Sinks of other names then
   * take nothing, and a transfer succeeds only once a sink of each name has confirmed. Unless this
   * is called, every sink that answers gets the content.
   */
  SenderBuilder toNode(String name);

  /** What sinks call this source, in up to 47 characters of ASCII; the host's name by default. */
  SenderBuilder nodeName(String name);

  /**
   * Adds a radio on which the source finds its sinks, and the way to them. If {@link #to} is called
   * too, the last is only the interface for multicast and 255.255.255.255. It need not be up yet.
   */
  SenderBuilder networkInterface(String name);

  /** The port to send from, for a firewall's sake; any free one unless this is called. */
  SenderBuilder port(int port);

  /** Reads the {@code endpoint.key} that {@code batsnet keygen} wrote. */
  SenderBuilder key(Path file);

  /**
   * Runs without a key, for nodes that do the same. Anyone on the network can then read and forge.
   */
  SenderBuilder insecure();

  /** Caps all that is sent, headers and copies included. Below that, the source finds its rate. */
  SenderBuilder rate(long bitsPerSecond);

  /** Packets per batch, 4 to 64; 16 unless this is called. A tunnel ignores it. */
  SenderBuilder batchSize(int packets);

  /**
   * The size of each IP packet, 576 to 9000. Unless this is called it is 1280 with {@link #to}, and
   * otherwise what the route carries, up to 1500.
   */
  SenderBuilder mtu(int bytes);

  /**
   * How long to go without news from the sink before giving up; 30 s unless this is called. A
   * tunnel's streams then stop sending blind, and wait for a sink.
   */
  SenderBuilder timeout(Duration timeout);

  /**
   * The name to store the content under, in place of a file's own, or "stream" for a stream. It
   * needs a single path, so {@link #send(List)} then refuses several. A tunnel ignores it.
   */
  SenderBuilder name(String name);

  /**
   * How many sinks must confirm, 1 to 16; 1 unless this is called. With {@link #toNode}, only sinks
   * of those names count. A tunnel ignores it.
   */
  SenderBuilder sinks(int count);

  /**
   * Keeps the mode and modification time of loose files, as is always done within folders. A tunnel
   * ignores it.
   */
  SenderBuilder preserve();

  /** Never compresses. Otherwise content is compressed where that pays. A tunnel ignores it. */
  SenderBuilder noCompress();

  /**
   * Sends only the files that the sinks' folders of the same names lack, and adds them there. It
   * needs paths, and sinks of release 0.3.0 or later. A tunnel ignores it.
   */
  SenderBuilder sync();

  /**
   * Goes on with a {@link #sync} until the source is cancelled, which then counts as success. It
   * sends each file once that is no longer being written, and waits through any failure.
   */
  SenderBuilder watch();

  /**
   * Has a {@link #sync} delete each file that every {@link #toNode} has on its disk, unless the
   * file has changed since.
   */
  SenderBuilder removeSourceFiles();

  /**
   * The longest that a tunnel's datagram may take, 5 ms to 10 s; 100 ms unless this is called.
   * {@code send} ignores it.
   */
  SenderBuilder deadline(Duration deadline);

  /**
   * Starts to send a file or a folder. A FIFO or a device is sent as a stream, and closed at the
   * end. If that comes before a FIFO has a writer, its next writer finds it closed at once.
   */
  Sender send(Path path);

  /**
   * Starts to send files and folders as one transfer. It first goes through them to find the size.
   */
  Sender send(List<Path> paths);

  /**
   * Starts to send what a stream yields, as it comes, until its end. The stream is left open. After
   * a failure or a cancel, one read of it may still be pending, and the bytes that it gets are
   * lost.
   */
  Sender send(InputStream stream);

  /**
   * Starts the near end of a tunnel, which takes what programs send to a UDP address. What comes
   * back goes to the program that sent last.
   */
  Tunnel tunnel(InetSocketAddress local);

  /**
   * Starts the near end of a tunnel, which takes what {@link Tunnel#send} is given. {@code replies}
   * gets what comes back, on the tunnel's own thread, and must not block.
   */
  Tunnel tunnel(Consumer<byte[]> replies);

  /**
   * Starts the near end of a tunnel with 1 to 16 streams of different names. When the path is
   * short, a stream that needs less than an equal share gets all it needs, and the others share the
   * rest.
   */
  Tunnel tunnel(List<NamedStream> streams);
}
