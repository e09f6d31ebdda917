package batsnet.internal.udp.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.core.BadInputException;
import batsnet.internal.jni.NativeLibrary;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.Errors;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A Linux packet socket that never blocks. It gets nothing until it is bound to an interface. */
public final class PacketSocket extends Socket {
  /** ARPHRD_IEEE80211_RADIOTAP. */
  private static final int RADIOTAP_LINK = 803;

  /** A network interface, which keeps its index until it is removed. */
  public record Device(int index, boolean isMonitor, boolean isUp) {}

  /** Takes over a socket of any kind, which is how a filter is tested without privileges. */
  PacketSocket(int descriptor) {
    super(descriptor);
  }

  /** Throws {@link BadInputException} with the cure if this process cannot have one. */
  public static PacketSocket open() {
    Optional<String> missing =
        NativeLibrary.isDeclined()
            ? Optional.of("the Java kernel was chosen")
            : NativeLibrary.whyMissing();
    if (missing.isPresent() || !Epoll.isAvailable()) {
      throw new BadInputException(
          "--overhear needs Linux on x86-64 or arm64, and native code, but "
              + missing.orElse("Netty's epoll is not in use"));
    }
    int descriptor = create();
    if (descriptor < 0) {
      throw new BadInputException(
          "--overhear needs a packet socket, and so the capability CAP_NET_RAW; run as root, or"
              + " give it to the services with 'sudo batsnet-radio up IF --overhear' ("
              + Errors.newIOException("socket", descriptor).getMessage()
              + ")");
    }
    return new PacketSocket(descriptor);
  }

  /** The interface of this name, if there is one. Unlike Java's own, it need have no address. */
  public synchronized Optional<Device> find(String name) {
    int[] fields = new int[3];
    return describe(descriptor(), name.getBytes(UTF_8), fields) < 0
        ? Optional.empty()
        : Optional.of(new Device(fields[0], fields[1] == RADIOTAP_LINK, fields[2] != 0));
  }

  /** Replaces the filter in one step, so that no frame gets past unfiltered. */
  public synchronized void filter(FrameFilter filter) throws IOException {
    check("setsockopt", attach(descriptor(), filter.compile()));
  }

  public synchronized void listenOn(Device device) throws IOException {
    check("bind", bind(descriptor(), device.index()));
  }

  /** How many frames have passed the filter but found the buffer full, since the last call. */
  public int takeDrops() {
    return Math.max(0, takeDrops(descriptor()));
  }

  @Override
  public synchronized void close() throws IOException {
    super.close();
  }

  /** Once the socket is closed, its number may be another's. */
  private int descriptor() {
    return isOpen() ? intValue() : -1;
  }

  private static void check(String call, int result) throws IOException {
    if (result < 0) {
      throw Errors.newIOException(call, result);
    }
  }

  private static native int create();

  private static native int attach(int descriptor, ByteBuffer instructions);

  private static native int bind(int descriptor, int index);

  private static native int describe(int descriptor, byte[] name, int[] fields);

  private static native int takeDrops(int descriptor);
}
