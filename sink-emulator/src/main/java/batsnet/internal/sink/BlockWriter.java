package batsnet.internal.sink;

import batsnet.internal.code.Decoder;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Envelope;
import batsnet.internal.wire.TransferState;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Recovers, verifies and stores solved blocks. It lives on the I/O lane, and may block. */
final class BlockWriter {
  private static final Logger LOG = LoggerFactory.getLogger(BlockWriter.class);

  /** A transfer that has begun to reach the store. */
  private static final class Draft {
    final Store.Entry entry;
    final String name;
    long bytes;

    Draft(Store.Entry entry, String name) {
      this.entry = entry;
      this.name = name;
    }
  }

  private final EndpointKey key;
  private final Store store;
  private final SinkObserver observer;
  private final Map<Long, Draft> drafts = new HashMap<>();
  private byte[] buffer = {};

  BlockWriter(EndpointKey key, Store store, SinkObserver observer) {
    this.key = key;
    this.store = store;
    this.observer = observer;
  }

  /**
   * Stores a transfer's next block. {@link TransferState#CORRUPT} says that this block alone is
   * bad.
   */
  TransferState write(long transfer, int number, Decoder decoder, int blockBytes) {
    if (buffer.length < blockBytes) {
      buffer = new byte[blockBytes];
    }
    decoder.recover(buffer);
    Envelope envelope = Envelope.open(key, transfer, number, buffer, blockBytes).orElse(null);
    if (envelope == null) {
      return TransferState.CORRUPT;
    }
    try {
      return store(transfer, envelope);
    } catch (IOException e) {
      LOG.error("cannot store a transfer: {}", Failures.describe(e));
      return Failures.verdict(e);
    }
  }

  /** Clears away what a transfer has left unfinished. */
  void discard(long transfer, TransferState why) {
    Draft draft = drafts.remove(transfer);
    if (draft != null) {
      draft.entry.discard();
      LOG.warn("gave up {} after {}: {}", draft.name, Units.size(draft.bytes), why.meaning());
    }
  }

  private TransferState store(long transfer, Envelope envelope) throws IOException {
    Draft draft = drafts.get(transfer);
    if (draft == null) {
      draft =
          new Draft(
              store.create(envelope.manifest().name()), Printable.of(envelope.manifest().name()));
      drafts.put(transfer, draft);
    }
    draft.entry.append(buffer, envelope.contentBytes());
    draft.bytes += envelope.contentBytes();
    if (!envelope.last()) {
      return TransferState.RECEIVING;
    }
    observer.stored(Printable.of(draft.entry.commit()), draft.bytes);
    drafts.remove(transfer);
    return TransferState.DELIVERED;
  }
}
