package batsnet.internal.relay;

import org.jspecify.annotations.Nullable;

/** The counts of one flow, or the relay's totals. */
final class RelayCounters {
  private final @Nullable RelayCounters totals;
  private long packetsReceived;
  private long packetsSent;
  private long deliveredBytes;
  private long fileBytes;

  /** All that is counted here is also added to {@code totals}. */
  RelayCounters(@Nullable RelayCounters totals) {
    this.totals = totals;
  }

  void countReceived() {
    add(1, 0, 0);
  }

  void countSent() {
    add(0, 1, 0);
  }

  void countDelivered(long bytes) {
    add(0, 0, bytes);
  }

  void countDeliveredOfFile(long bytes) {
    countDelivered(bytes);
    if (totals != null) {
      totals.fileBytes += bytes;
    }
  }

  /** Of the relay's totals, the delivered bytes that belong to files. */
  long fileBytes() {
    return fileBytes;
  }

  long packetsReceived() {
    return packetsReceived;
  }

  long packetsSent() {
    return packetsSent;
  }

  long deliveredBytes() {
    return deliveredBytes;
  }

  private void add(int received, int sent, long bytes) {
    packetsReceived += received;
    packetsSent += sent;
    deliveredBytes += bytes;
    if (totals != null) {
      totals.add(received, sent, bytes);
    }
  }
}
