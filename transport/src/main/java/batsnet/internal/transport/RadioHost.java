package batsnet.internal.transport;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/** A simulated host of one node, which finds its routes if it has a radio. */
public record RadioHost(List<Radio> radios, boolean overhears) implements LocalHost {
  @Override
  public boolean findsRoutes() {
    return !radios.isEmpty();
  }

  @Override
  public Optional<Radio> radioToward(InetSocketAddress neighbour) {
    return radios.stream().findFirst();
  }
}
