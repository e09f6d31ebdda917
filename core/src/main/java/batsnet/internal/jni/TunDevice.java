package batsnet.internal.jni;

import batsnet.core.BadInputException;
import batsnet.internal.text.Printable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A TUN device of Linux, which exchanges IP packets with the host's network stack. One thread may
 * read while another writes. Neither may use it once it is closed.
 */
public final class TunDevice implements AutoCloseable {
  /** With the zero that ends it. */
  private static final int NAME_BYTES = 16;

  private static final int MAX_PACKET_BYTES = 65_535;

  // The values of errno, which are the same on x86-64 and arm64.
  private static final int EPERM = 1;
  private static final int ENOENT = 2;
  private static final int EIO = 5;
  private static final int EAGAIN = 11;
  private static final int EACCES = 13;
  private static final int EBUSY = 16;
  private static final int ENODEV = 19;
  private static final int EINVAL = 22;
  private static final int EBADFD = 77;

  private final String name;
  private final int fd;
  private final ByteBuffer readBuffer = ByteBuffer.allocateDirect(MAX_PACKET_BYTES);
  private final ByteBuffer writeBuffer = ByteBuffer.allocateDirect(MAX_PACKET_BYTES);

  private TunDevice(String name, int fd) {
    this.name = name;
    this.fd = fd;
  }

  /** Returns a name that a user chose for a device, or refuses it. */
  public static String checkName(String name) {
    if (!name.matches("\\w[\\w.-]{0," + (NAME_BYTES - 2) + "}")) {
      throw new BadInputException(
          Printable.quoted(name)
              + " cannot name a device; use 1 to 15 letters, digits, . - and _, as in tun://bats0");
    }
    return name;
  }

  /**
   * Opens a device, and brings it up if this process may. One that is absent is made, and goes when
   * it is closed.
   *
   * @throws BadInputException if that fails, with the cure
   */
  public static TunDevice open(String name) {
    byte[] cName = Arrays.copyOf(checkName(name).getBytes(StandardCharsets.US_ASCII), NAME_BYTES);
    Optional<String> missing =
        NativeLibrary.isDeclined()
            ? Optional.of("BATSNET_KERNEL=java turns native code off")
            : NativeLibrary.whyMissing();
    if (missing.isPresent()) {
      throw refusal(name, "it needs Linux and the native library, but " + missing.get());
    }
    int fd = openClone();
    if (fd < 0) {
      throw refusal(name, whyNoClone(-fd));
    }
    int result = attach(fd, cName);
    if (result < 0) {
      closeDescriptor(fd);
      throw refusal(name, whyNotAttached(name, -result));
    }
    bringUp(cName);
    return new TunDevice(name, fd);
  }

  public String name() {
    return name;
  }

  /** Waits until there is a packet to read, but no longer than this. */
  public void await(long nanos) {
    awaitPacket(fd, nanos);
  }

  /** The next packet that the host has sent, or null if none waits. */
  public byte @Nullable [] read() throws IOException {
    int length = readPacket(fd, readBuffer);
    if (length == -EAGAIN) {
      return null;
    }
    byte[] packet = new byte[check(length)];
    readBuffer.get(0, packet);
    return packet;
  }

  /** Hands a packet to the host, without blocking. */
  public void write(byte[] packet) throws IOException {
    check(writePacket(fd, writeBuffer.put(0, packet), packet.length));
  }

  @Override
  public void close() {
    closeDescriptor(fd);
  }

  private int check(int result) throws IOException {
    if (result >= 0) {
      return result;
    }
    throw new IOException(
        switch (-result) {
          case EIO -> "the device is down; run 'sudo ip link set " + name + " up'";
          case EINVAL -> "that is no IP packet; does the other end have tun:// for this stream?";
          case EBADFD -> "the device has been deleted";
          default -> "error " + -result;
        });
  }

  private static BadInputException refusal(String name, String cause) {
    return new BadInputException("cannot open the TUN device " + name + ": " + cause);
  }

  private static String whyNoClone(int errno) {
    return switch (errno) {
      case ENOENT, ENODEV ->
          "there is no /dev/net/tun; run 'sudo modprobe tun', or give a container --device /dev/net/tun";
      case EACCES, EPERM ->
          "this user may not open /dev/net/tun; run 'sudo chmod 666 /dev/net/tun', or give a container or service access to it";
      default -> "/dev/net/tun gives error " + errno;
    };
  }

  private static String whyNotAttached(String name, int errno) {
    return switch (errno) {
      case EPERM ->
          "this user may not make or use it; run 'sudo ip tuntap add %s mode tun user %s' first, or give batsnet CAP_NET_ADMIN"
              .formatted(name, System.getProperty("user.name"));
      case EBUSY -> "another process or stream has it open";
      case EINVAL -> "a device of another kind has that name";
      default -> "error " + errno;
    };
  }

  private static native int openClone();

  private static native int attach(int fd, byte[] name);

  private static native int bringUp(byte[] name);

  private static native void awaitPacket(int fd, long nanos);

  private static native int readPacket(int fd, ByteBuffer buffer);

  private static native int writePacket(int fd, ByteBuffer buffer, int length);

  private static native void closeDescriptor(int fd);
}
