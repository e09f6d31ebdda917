package batsnet.internal.testbed;

import batsnet.internal.emulation.Topology;
import batsnet.internal.testbed.medium.WifiCapacity;
import batsnet.internal.testbed.medium.WifiRate;
import batsnet.internal.testbed.medium.WifiSettings;

/** The part of a {@link Scenario} that only an 802.11n channel has. */
public record WifiScenario(WifiSettings channel, Addressing addressing) {
  /** The fastest rate at which data can go. */
  public long bitsPerSecond() {
    WifiRate rate = addressing == Addressing.BROADCAST ? channel.broadcastRate() : WifiRate.MCS_7;
    return rate.bitsPerSecond();
  }

  /** The time of one broadcast, or of one unicast at the fastest rate in a full aggregate. */
  long slotNs(int mtu) {
    WifiCapacity capacity = new WifiCapacity(channel, mtu);
    return addressing == Addressing.BROADCAST ? capacity.broadcastNs() : capacity.unicastNs();
  }

  /** The packets in each slot that the airtime allows. */
  double capacity(Topology topology, int mtu) {
    WifiCapacity capacity = new WifiCapacity(channel, mtu);
    return switch (addressing) {
      case BROADCAST -> capacity.byBroadcast(topology);
      case UNICAST -> capacity.byUnicast(topology);
      case FOUND -> capacity.byBestRoute(topology);
    };
  }
}
