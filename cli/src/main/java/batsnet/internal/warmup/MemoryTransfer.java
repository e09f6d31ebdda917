package batsnet.internal.warmup;

import batsnet.internal.code.Codec;
import batsnet.internal.gf.Kernels;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.sink.StreamStore;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.GeneratedInput;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** One transfer along a {@link MemoryPath}. */
final class MemoryTransfer {
  /** With this many packets, the code that runs only once a batch gets compiled too. */
  private static final int PACKETS = 4000;

  /** Short payloads run the same Java code as full ones, in less time. */
  private static final int PAYLOAD_BYTES = 64;

  private static final int BATCH_SIZE = 16;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final MemoryPath path = new MemoryPath(MemoryEndpoint.HOST);
  private final CompletableFuture<SourceNode.Outcome> outcome;

  MemoryTransfer() {
    Codec codec = new Codec(Kernels.best());
    var input = new GeneratedInput((long) PACKETS * PAYLOAD_BYTES, 0);
    var sending =
        new SourceSettings(
            BATCH_SIZE, MemoryPath.MTU, PAYLOAD_BYTES, MemoryPath.BITS_PER_SECOND, TIMEOUT, 1);
    var receiving = new SinkSettings(true, TIMEOUT);
    Store nowhere = manifest -> new StreamStore(OutputStream.nullOutputStream());

    outcome = path.add(context -> new SourceNode(input, sending, path.key, codec, context)).done();
    path.addRelay();
    path.add(
        context ->
            new SinkNode(nowhere, receiving, new SinkObserver() {}, path.key, codec, context));
  }

  /** Tells whether the content was delivered before the transfer was called off. */
  boolean runUnless(BooleanSupplier calledOff) {
    while (!outcome.isDone()) {
      if (calledOff.getAsBoolean()) {
        return false;
      }
      path.step();
    }
    return outcome.join() instanceof SourceNode.Delivered;
  }
}
