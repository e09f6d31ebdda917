package batsnet.internal.relay;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;

/**
 * One file transfer or tunnel that a relay carries, counted since the relay first heard of it.
 *
 * @param from where its first packet came from
 * @param deadline a tunnel's; empty for a file transfer
 * @param isActive whether data is flowing; a tunnel that only keeps itself alive is not active
 * @param deliveredBytes the payload that the next hop has reported as new to it
 */
public record FlowSnapshot(
    long id,
    InetSocketAddress from,
    Optional<Duration> deadline,
    boolean isActive,
    long packetsReceived,
    long packetsSent,
    long deliveredBytes) {}
