package batsnet.internal.relay;

/** The relay's totals, which every flow adds to. */
final class RelayCounters {
  long packetsReceived;
  long packetsSent;
  long deliveredBytes;
}
