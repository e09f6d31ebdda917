package batsnet.relay;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;

/**
 * One file transfer or tunnel that a relay carries, counted since the relay first heard of it.
 * Later releases may add methods, so do not implement this.
 */
public interface FlowStatus {
  /** The random number that its source chose. Logs give its first four hexadecimal digits. */
  long id();

  /** Where its first packet came from. */
  InetSocketAddress from();

  /** A tunnel's deadline; empty for a file transfer. */
  Optional<Duration> deadline();

  /** Whether data is flowing. A tunnel that only keeps itself alive is not active. */
  boolean isActive();

  long packetsReceived();

  long packetsSent();

  /** The payload that the next hop has reported as new to it. */
  long deliveredBytes();
}
