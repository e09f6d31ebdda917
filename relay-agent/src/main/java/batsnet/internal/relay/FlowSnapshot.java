package batsnet.internal.relay;

import batsnet.relay.FlowStatus;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;

/** A flow's status, copied so that it can leave the relay's thread. */
record FlowSnapshot(
    long id,
    InetSocketAddress from,
    Optional<Duration> deadline,
    boolean isActive,
    long packetsReceived,
    long packetsSent,
    long deliveredBytes)
    implements FlowStatus {}
