package batsnet.internal.relay;

import batsnet.core.PerLink;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import java.util.List;
import java.util.Map;

/** A relay's status, copied so that it can leave the relay's thread. */
record RelaySnapshot(
    RelaySettings settings,
    PerLink measuredLoss,
    PerLink measuredBurst,
    double omega,
    List<Double> t,
    double tAvg,
    long replans,
    boolean reportsStale,
    int transfers,
    long packetsReceived,
    long packetsSent,
    long deliveredBytes,
    double capacityBitsPerSecond,
    Map<String, Long> dropped)
    implements RelayStatus {}
