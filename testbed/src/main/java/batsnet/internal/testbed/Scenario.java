package batsnet.internal.testbed;

import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.transport.Pacer;
import batsnet.relay.RelaySettings;

/**
 * What the testbed and the simulator share: the links, the code's shape and the relay's settings.
 *
 * @param seed the origin of the links' losses, and in the simulator of everything
 */
public record Scenario(LinkSettings links, long seed, int batchSize, int mtu, RelaySettings relay) {
  /** The time of one relay transmission. */
  long slotNs() {
    return Pacer.durationNs(mtu, relay.rate());
  }
}
