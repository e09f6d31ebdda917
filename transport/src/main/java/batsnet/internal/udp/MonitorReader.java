package batsnet.internal.udp;

import batsnet.internal.udp.monitor.FrameParser;
import batsnet.internal.udp.monitor.PacketSocket;
import io.netty.channel.IoEvent;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.unix.FileDescriptor;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;

/** Reads a monitor's frames on the event loop, and hands their datagrams to the driver. */
final class MonitorReader implements EpollIoHandle, FrameParser.Handler {
  /** After this many, the node sends, and the loop turns to its other sockets. */
  private static final int READS_IN_A_ROW = 64;

  /** 802.11's longest frame has 11,454 bytes, and radiotap's header comes on top. */
  private static final int LONGEST_FRAME_BYTES = 12 << 10;

  private final ByteBuffer frame = ByteBuffer.allocateDirect(LONGEST_FRAME_BYTES);
  private final PacketSocket socket;
  private final FrameParser parser;
  private final UdpDriver driver;
  private volatile int scope;
  private volatile boolean heardPacket;
  private volatile boolean heardEncryption;

  MonitorReader(PacketSocket socket, int port, UdpDriver driver) {
    this.socket = socket;
    this.parser = new FrameParser(port, this);
    this.driver = driver;
  }

  /** Names the interface by which senders with IPv6 link-local addresses are answered. */
  void setScope(int interfaceIndex) {
    scope = interfaceIndex;
  }

  /** Starts afresh, on another interface. */
  void forgetWhatWasHeard() {
    heardPacket = false;
    heardEncryption = false;
  }

  /** Whether a packet with the node's key has been overheard. */
  boolean hasHeardPacket() {
    return heardPacket;
  }

  /** Whether an encrypted frame to or from this host has been heard. */
  boolean hasHeardEncryption() {
    return heardEncryption;
  }

  @Override
  public FileDescriptor fd() {
    return socket;
  }

  @Override
  public void handle(IoRegistration registration, IoEvent event) {
    int reads = 0;
    while (reads < READS_IN_A_ROW && read()) {
      parser.parse(frame);
      reads++;
    }
    driver.endOverhearing(reads == READS_IN_A_ROW ? socket.takeDrops() : 0);
  }

  @Override
  public void datagram(byte[] address, int port, ByteBuffer payload) {
    if (driver.overhear(new InetSocketAddress(sender(address), port), payload) && !heardPacket) {
      heardPacket = true;
    }
  }

  @Override
  public void encryptedFrame() {
    heardEncryption = true;
  }

  /** The event loop calls this when it shuts down. */
  @Override
  public void close() throws IOException {
    socket.close();
  }

  private boolean read() {
    try {
      int bytes = socket.read(frame, 0, frame.capacity());
      frame.limit(Math.max(0, bytes));
      return bytes > 0;
    } catch (IOException interfaceWentDown) {
      // Linux says so once, and the monitor's next look at the interface reports it.
      return false;
    }
  }

  private InetAddress sender(byte[] address) {
    try {
      InetAddress plain = InetAddress.getByAddress(address);
      return plain instanceof Inet6Address && plain.isLinkLocalAddress()
          ? Inet6Address.getByAddress(null, address, scope)
          : plain;
    } catch (UnknownHostException wrongLength) {
      throw new AssertionError(wrongLength);
    }
  }
}
