package batsnet.internal.cli.output;

import batsnet.internal.text.Units;
import batsnet.internal.transport.Peers;
import batsnet.sink.Incoming;
import batsnet.sink.Received;
import batsnet.sink.ReceiverListener;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * What {@code receive} says of each transfer: its start, its progress at a calm pace, and its end.
 */
public final class ReceiveLog implements ReceiverListener {
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  /** What was last said of a transfer, and when. */
  private record Said(boolean named, Duration at) {}

  private final Consumer<String> log;
  private final Consumer<Received> next;
  private final Map<Long, Said> said = new ConcurrentHashMap<>();
  private volatile boolean begun;

  /** {@code next} gets each transfer that is stored, once that is in the log. */
  public ReceiveLog(Consumer<String> log, Consumer<Received> next) {
    this.log = log;
    this.next = next;
  }

  /** Whether any transfer has begun. */
  public boolean hasBegun() {
    return begun;
  }

  @Override
  public void progressed(Incoming transfer) {
    begun = true;
    Said last = said.get(transfer.id());
    boolean named = transfer.name().isPresent();
    if (last != null
        && last.named() == named
        && transfer.duration().minus(last.at()).compareTo(INTERVAL) < 0) {
      return;
    }
    said.put(transfer.id(), new Said(named, transfer.duration()));
    String from = Peers.name(transfer.from());
    if (last == null) {
      log.accept("a transfer from " + from + " has begun");
    } else if (!last.named() && transfer.resumedBytes() > 0) {
      log.accept(
          "resuming "
              + transfer.name().orElse(from)
              + " after "
              + Units.size(transfer.resumedBytes())
              + sentBy(transfer.source()));
    } else {
      log.accept(
          "receiving "
              + transfer.name().orElse("from " + from)
              + ": "
              + amount(transfer)
              + sentBy(transfer.source()));
    }
  }

  @Override
  public void failed(Incoming transfer) {
    said.remove(transfer.id());
  }

  @Override
  public void received(Received transfer) {
    said.remove(transfer.id());
    String files = transfer.files() == 1 ? "" : transfer.files() + " files, ";
    log.accept(
        "received "
            + transfer.name()
            + " ("
            + files
            + Units.size(transfer.bytes())
            + ")"
            + sentBy(transfer.source()));
    next.accept(transfer);
  }

  private static String sentBy(Optional<String> source) {
    return source.map(name -> " from " + name).orElse("");
  }

  private static String amount(Incoming transfer) {
    long total = transfer.totalBytes().orElse(0);
    String done = Units.size(transfer.bytes());
    return total == 0
        ? done
        : done
            + " of "
            + Units.size(total)
            + " ("
            + (int) (100.0 * transfer.bytes() / total)
            + "%)";
  }
}
