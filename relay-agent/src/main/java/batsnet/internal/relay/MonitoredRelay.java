package batsnet.internal.relay;

import batsnet.internal.map.Mapped;
import batsnet.relay.Relay;
import java.net.InetSocketAddress;
import java.util.List;

/** A relay with all that its page shows, which is more than the supported API promises. */
public interface MonitoredRelay extends Relay, Mapped {
  /** The addresses that get a copy of each packet. */
  List<InetSocketAddress> destinations();

  @Override
  RelaySnapshot status();
}
