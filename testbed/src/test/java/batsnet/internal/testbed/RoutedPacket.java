package batsnet.internal.testbed;

import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.LinkFrame;
import batsnet.internal.testbed.medium.Medium;
import java.util.List;
import java.util.stream.IntStream;

/** A packet of some other protocol, which each host on its path unicasts to the next. */
record RoutedPacket(Medium medium, List<Host> path, int wireBytes, Runnable onArrival)
    implements LinkFrame {

  void send() {
    medium.send(this);
  }

  @Override
  public Host sender() {
    return path.get(0);
  }

  @Override
  public boolean isUnicast() {
    return true;
  }

  @Override
  public boolean isFor(Host host) {
    return host == path.get(1);
  }

  @Override
  public void arriveAt(Host host) {
    if (path.size() == 2) {
      onArrival.run();
    } else {
      new RoutedPacket(medium, path.subList(1, path.size()), wireBytes, onArrival).send();
    }
  }

  static List<Host> reversed(List<Host> path) {
    return IntStream.range(0, path.size()).mapToObj(i -> path.get(path.size() - 1 - i)).toList();
  }
}
