package batsnet.internal.source;

import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.WantedSinks;
import batsnet.internal.wire.Greeting;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a sink out of {@link Sinks} until it has greeted with a wanted name, so that no other is
 * echoed, sent batches or waited for. The others are told to pause, which ends their reports too.
 */
final class SinkSelection {
  private static final int MAX_STRANGERS = 4 * Limits.MAX_SINKS;

  /** Receipts within this time of a probe were most likely sent before it came. */
  private static final long PROBE_INTERVAL_NS = 20_000_000;

  /** A sink that has answered under one challenge, and has not been let in. */
  private static final class Stranger {
    int receiptNumber;
    long probeDueNs = Long.MIN_VALUE;
    boolean unwanted;

    /**
     * How many copies of its next probe go. They double while it goes on answering, since a sink on
     * a bad link slows the flow for as long as it reports.
     */
    int copies = 2;
  }

  private final BoundedTable<Stranger> strangers =
      new BoundedTable<>(MAX_STRANGERS, any -> true, any -> {});
  private final WantedSinks wanted;
  private final Sinks sinks;
  private final Farewells farewells;
  private int offersDue;

  SinkSelection(WantedSinks wanted, Sinks sinks, Farewells farewells) {
    this.wanted = wanted;
    this.sinks = sinks;
    this.farewells = farewells;
  }

  /** Takes a verified receipt, and tells whether its sink stays out, for now or for good. */
  boolean keepsOut(Transfer transfer, Inbound in, long nowNs) {
    if (!wanted.isSelective()) {
      return false;
    }
    Receipt receipt = Receipt.read(in.packet());
    RemoteSink known = sinks.find(transfer, receipt.challenge());
    if (known != null) {
      lookForNamesake(known, receipt);
      return false;
    }
    Greeting greeting = receipt.greeting();
    Stranger stranger = strangers.hear(receipt.challenge(), nowNs);
    if (greeting != null && wanted.includes(greeting.name())) {
      if (stranger != null) {
        strangers.remove(stranger);
      }
      return false;
    }
    if (receipt.verdict() == TransferState.UNPROVEN
        && (stranger == null || receipt.number() - stranger.receiptNumber > 0)) {
      stranger = stranger != null ? stranger : add(receipt.challenge(), nowNs);
      if (stranger != null) {
        answer(stranger, in, receipt, nowNs);
      }
    }
    return true;
  }

  /** Whether to send an offer now, which asks each sink for its name. */
  boolean takeOffer() {
    boolean due = offersDue > 0;
    offersDue -= due ? 1 : 0;
    return due;
  }

  private @Nullable Stranger add(long challenge, long nowNs) {
    if (!strangers.makeRoomFor(challenge, nowNs)) {
      return null;
    }
    Stranger stranger = new Stranger();
    strangers.add(challenge, stranger, nowNs);
    return stranger;
  }

  private void answer(Stranger stranger, Inbound in, Receipt receipt, long nowNs) {
    stranger.receiptNumber = receipt.number();
    Greeting greeting = receipt.greeting();
    if (!stranger.unwanted && (greeting != null || receipt.isFromFirstRelease())) {
      stranger.unwanted = true;
      stranger.probeDueNs = nowNs;
      String name = greeting != null ? greeting.name() : NodeName.NONE;
      boolean direct = in.packet().type().sender() == Role.SINK;
      String where = RemoteSink.where(direct, in.address().getAddress());
      wanted.noteOther(
          name, greeting != null ? name + where : "a nameless one of release 0.1.0" + where);
    }
    if (nowNs < stranger.probeDueNs) {
      return;
    }
    if (stranger.unwanted) {
      Probe pause = new Probe(Probe.Kind.PAUSE, receipt.challenge());
      farewells.add(in.packet().transfer(), pause, stranger.copies);
    } else {
      offersDue = Math.max(offersDue, stranger.copies);
    }
    stranger.probeDueNs = nowNs + PROBE_INTERVAL_NS;
    stranger.copies = Math.min(Farewells.COPIES, 2 * stranger.copies);
  }

  /**
   * A sink that restarts may come back as another of the same name. So the two count as namesakes
   * only if the earlier one still answers, or has the content already.
   */
  private void lookForNamesake(RemoteSink sink, Receipt receipt) {
    for (RemoteSink other : sinks.all()) {
      boolean together = other.firstHeardNs > sink.firstHeardNs && sink.isNews(receipt);
      if ((together || other.state() == RemoteSink.State.DELIVERED)
          && !other.isSameSink(sink)
          && other.nodeName().equals(sink.nodeName())) {
        wanted.warnOfNamesakes(sink.nodeName());
      }
    }
  }
}
