package batsnet.internal.tunnel.port;

import batsnet.core.BadInputException;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.udp.Interfaces;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Ranges;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import batsnet.tunnel.NamedStream;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A {@link NamedStream}. What is null has not been chosen. */
public record StreamSettings(
    String name,
    Program program,
    @Nullable Duration deadline,
    @Nullable String interfaceName,
    Ordering ordering)
    implements NamedStream {
  public static StreamSettings of(String name, Program program) {
    return new StreamSettings(StreamName.check(name), program, null, null, Ordering.ORDERED);
  }

  /** Returns the streams that a source or a sink is given, or refuses them. Opens nothing. */
  public static List<StreamSettings> check(List<? extends NamedStream> streams, Role end) {
    if (streams.isEmpty() || streams.size() > Limits.MAX_STREAMS) {
      throw new BadInputException(
          "a tunnel has 1 to " + Limits.MAX_STREAMS + " streams, not " + streams.size());
    }
    List<StreamSettings> all = streams.stream().map(StreamSettings.class::cast).toList();
    Set<String> names = new HashSet<>();
    for (StreamSettings each : all) {
      if (!names.add(each.name)) {
        throw each.refusal(
            "is given twice; give each stream a name of its own, as in video=udp://:5000");
      }
      each.checkFor(end);
    }
    return all;
  }

  @Override
  public StreamSettings withDeadline(Duration chosen) {
    return new StreamSettings(name, program, Ranges.deadline(chosen), interfaceName, ordering);
  }

  @Override
  public StreamSettings withInterface(String chosen) {
    if (!(program instanceof Program.Udp)) {
      throw refusal("is not of UDP, and so takes no interface");
    }
    return new StreamSettings(name, program, deadline, chosen, ordering);
  }

  @Override
  public StreamSettings unordered() {
    return new StreamSettings(name, program, deadline, interfaceName, Ordering.UNORDERED);
  }

  private void checkFor(Role end) {
    if (end == Role.SOURCE && ordering == Ordering.UNORDERED) {
      throw refusal("can be unordered only at a sink");
    }
    if (end == Role.SINK && deadline != null) {
      throw refusal("gets its deadline from the source");
    }
    if (program instanceof Program.Udp udp) {
      InetSocketAddress address = udp.address();
      if (end == Role.SOURCE && address.isUnresolved()) {
        throw Interfaces.unresolved(address.getHostString());
      }
      if (end == Role.SINK
          && (address.getPort() == 0
              || (!address.isUnresolved() && address.getAddress().isAnyLocalAddress()))) {
        throw refusal(
            "needs the host and port that the program listens on, as in udp://127.0.0.1:5600");
      }
    }
  }

  private BadInputException refusal(String fault) {
    return new BadInputException(StreamName.describe(name) + " " + fault);
  }
}
