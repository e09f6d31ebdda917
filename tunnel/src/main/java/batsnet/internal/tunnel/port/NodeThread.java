package batsnet.internal.tunnel.port;

import batsnet.core.BadInputException;
import batsnet.internal.transport.Workers;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.Frame;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Takes datagrams from any thread to that of a tunnel's node. */
final class NodeThread {
  /** The one on which this thread runs handlers, if any. */
  private static final ThreadLocal<@Nullable NodeThread> HANDLING = new ThreadLocal<>();

  private final Handover fromOtherHandlers = new Handover();
  private final CompletableFuture<UdpEndpoint<?>> endpoint = new CompletableFuture<>();
  private final CompletableFuture<Workers> workers = new CompletableFuture<>();

  /** To be called before the node can run. */
  void useWorkers(Workers given) {
    workers.complete(given);
  }

  void started(UdpEndpoint<?> running) {
    endpoint.complete(running);
  }

  void failedToStart(RuntimeException cause) {
    endpoint.completeExceptionally(cause);
  }

  /** Notes that the caller is the node's thread, and about to run a program's handler. */
  void enterHandler() {
    HANDLING.set(this);
  }

  /**
   * Sends a copy of a datagram. A handler does not wait for the node, and any other caller does.
   */
  void send(byte[] datagram, LocalPort.Intake intake) {
    if (datagram.length > Frame.MAX_DATAGRAM_BYTES) {
      throw new BadInputException(
          "a tunnel carries datagrams of at most " + Frame.MAX_DATAGRAM_BYTES + " bytes");
    }
    var copy = new LocalDatagram(datagram.clone(), System.nanoTime());
    NodeThread handling = HANDLING.get();
    if (handling == null) {
      endpoint.join().tell(node -> copy.offerTo(intake));
    } else if (handling == this) {
      copy.offerTo(intake);
    } else {
      handOver(copy, intake);
    }
  }

  /**
   * Gives datagrams to the node and waits until it has them, so that a flood stays in the socket's
   * buffer.
   */
  void pass(List<LocalDatagram> datagrams, LocalPort.Intake intake) {
    try {
      endpoint.join().tell(node -> datagrams.forEach(each -> each.offerTo(intake)));
    } catch (RuntimeException stopped) {
      // The node has stopped or crashed, which its tunnel tells; the port is about to close.
    }
  }

  /** How many datagrams of other tunnels' handlers were dropped, since too many were waiting. */
  long dropped() {
    return fromOtherHandlers.dropped();
  }

  /** Does not wait for the node, whose own handler may be sending to the caller's tunnel. */
  private void handOver(LocalDatagram datagram, LocalPort.Intake intake) {
    if (endpoint.join().stopped().isDone()) {
      throw new IllegalStateException("the node is closed");
    }
    if (fromOtherHandlers.add(datagram, intake)) {
      try {
        workers
            .join()
            .submit(
                Workers.JobKind.IO,
                () -> fromOtherHandlers,
                from -> from.takeAll().forEach(each -> each.datagram().offerTo(each.intake())));
      } catch (RejectedExecutionException e) {
        throw new IllegalStateException("the node is closed", e);
      }
    }
  }
}
