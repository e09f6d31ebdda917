package batsnet.internal.sink;

import batsnet.internal.code.Decoder;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.internal.wire.Deflated;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Envelope;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.TransferState;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Recovers, verifies and stores one transfer's solved blocks. It lives on that transfer's I/O
 * thread, and may block.
 */
final class BlockWriter {
  /**
   * How a transfer stands after a block.
   *
   * @param state {@link TransferState#CORRUPT} says that this block alone is bad
   * @param bytes the content in the store, with what the transfer skipped
   * @param reply that to a question, once it is whole
   */
  record Written(
      TransferState state,
      Manifest manifest,
      long bytes,
      Store.@Nullable Stored stored,
      Inquiry.@Nullable Reply reply) {
    static final Written NOTHING =
        new Written(TransferState.RECEIVING, Manifest.NONE, 0, null, null);
  }

  private static final Logger LOG = LoggerFactory.getLogger(BlockWriter.class);

  private final EndpointKey key;
  private final Store store;
  private final BlockBuffers buffers;
  private final long transfer;
  private final long contentId;
  private Store.@Nullable Entry entry;
  private Store.@Nullable Stored stored;
  private Manifest manifest = Manifest.NONE;
  private long bytes;

  BlockWriter(EndpointKey key, Store store, BlockBuffers buffers, long transfer, long contentId) {
    this.buffers = buffers;
    this.key = key;
    this.store = store;
    this.transfer = transfer;
    this.contentId = contentId;
  }

  /**
   * Checks that the store has room for at least this many bytes, and returns the transfer's state.
   */
  TransferState checkRoom(long leastBytes) {
    try {
      store.requireRoom(leastBytes);
      return TransferState.RECEIVING;
    } catch (IOException e) {
      return failure(e);
    }
  }

  /** Stores the transfer's next block. */
  Written write(int number, Decoder decoder, int blockBytes) {
    TransferState state;
    try {
      state = store(number, decoder, blockBytes);
    } catch (Store.MismatchException e) {
      state = TransferState.MISMATCH;
    } catch (IOException e) {
      state = failure(e);
    }
    return new Written(
        state, manifest, bytes, stored, entry instanceof Inquiry inquiry ? inquiry.reply() : null);
  }

  /**
   * Ends a transfer that has not been stored.
   *
   * @param keep whether a later one may resume it
   */
  void giveUp(String why, boolean keep) {
    if (stored != null || Probe.isQuestion(contentId)) {
      return;
    }
    if (entry != null && keep) {
      entry.suspend();
    } else if (entry != null) {
      entry.discard();
    }
    entry = null;
    boolean kept = keep && contentId != Probe.ANONYMOUS && store.find(contentId).bytes() > 0;
    LOG.warn(
        "gave up {} after {}: {}{}",
        name(),
        Units.size(bytes),
        why,
        kept ? "; keeping that for a resume" : "");
  }

  /** The source has heard that the content is stored, so it will not ask again. */
  void confirm() {
    if (entry != null && stored != null) {
      entry.confirm();
    }
  }

  private TransferState failure(IOException e) {
    LOG.error("cannot store {}: {}", name(), FileErrors.reason(e));
    return FileErrors.isDiskFull(e) ? TransferState.DISK_FULL : TransferState.CANNOT_WRITE;
  }

  /**
   * Holds a shared buffer only while appending, since reading back for a resume and syncing can
   * take long.
   */
  private TransferState store(int number, Decoder decoder, int blockBytes) throws IOException {
    BlockBuffers.User<Optional<Envelope>> appender = block -> append(number, block, blockBytes);
    Envelope envelope = buffers.withRecovered(decoder, blockBytes, appender).orElse(null);
    if (envelope == null) {
      return TransferState.CORRUPT;
    }
    if (entry == null) {
      entry = open();
      bytes = manifest.skipped().bytes();
      buffers.withRecovered(decoder, blockBytes, appender);
    }
    if (!envelope.last()) {
      entry.checkpoint();
      return TransferState.RECEIVING;
    }
    stored = entry.commit();
    return TransferState.DELIVERED;
  }

  /**
   * Verifies a block and appends it. The first block of a resumed transfer is only verified while
   * its entry is not yet open.
   */
  private Optional<Envelope> append(int number, byte[] block, int blockBytes) throws IOException {
    Optional<Envelope> envelope = Envelope.open(key, transfer, number, block, blockBytes);
    if (envelope.isPresent() && entry == null) {
      manifest = envelope.get().manifest();
      entry = manifest.skipped().bytes() == 0 ? open() : null;
    }
    if (envelope.isPresent() && entry != null && envelope.get().compressed()) {
      bytes += Deflated.expand(block, envelope.get().contentBytes(), entry::append);
    } else if (envelope.isPresent() && entry != null) {
      entry.append(block, envelope.get().contentBytes());
      bytes += envelope.get().contentBytes();
    }
    return envelope;
  }

  private Store.Entry open() throws IOException {
    if (Probe.isQuestion(contentId)) {
      return new Inquiry(store, manifest);
    }
    if (manifest.skipped().bytes() > 0 && store.find(contentId).bytes() == 0) {
      throw new Store.MismatchException();
    }
    return contentId == Probe.ANONYMOUS
        ? store.create(manifest)
        : store.resume(contentId, manifest);
  }

  private String name() {
    return manifest.name().isEmpty() ? "a transfer" : Printable.of(manifest.name());
  }
}
