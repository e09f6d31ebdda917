package batsnet.internal.sink;

import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.Greeting;
import batsnet.internal.wire.Probe;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Answers one transfer's offer with a {@link Greeting}, which says how much of the content the
 * store holds.
 */
final class OfferReply {
  private final SinkServices shared;
  private final Runnable send;
  private long contentId = Probe.ANONYMOUS;
  private boolean asked;
  private @Nullable Greeting greeting;

  /** {@code send} has a receipt sent, which carries the {@link #greeting}. */
  OfferReply(SinkServices shared, Runnable send) {
    this.shared = shared;
    this.send = send;
  }

  void hear(long offered) {
    if (greeting != null) {
      send.run();
    } else if (!asked) {
      asked = true;
      contentId = shared.store().isStream() ? Probe.ANONYMOUS : offered;
      if (contentId == Probe.ANONYMOUS || Probe.isQuestion(contentId)) {
        greet(greeting(Store.Held.NOTHING, false));
      } else {
        shared
            .context()
            .workers()
            .submit(
                JobKind.IO,
                () -> greeting(shared.store().find(offered), shared.store().hasLeftovers()),
                this::greet);
      }
    }
  }

  /** {@link Probe#ANONYMOUS} until an offer has come, and from a source of release 0.1.0. */
  long contentId() {
    return contentId;
  }

  @Nullable Greeting greeting() {
    return greeting;
  }

  boolean isWaitingForStore() {
    return asked && greeting == null;
  }

  private Greeting greeting(Store.Held held, boolean hasLeftovers) {
    Set<Greeting.Trait> traits = EnumSet.of(Greeting.Trait.CURRENT);
    if (hasLeftovers) {
      traits.add(Greeting.Trait.HAS_LEFTOVERS);
    }
    if (shared.settings().once()) {
      traits.add(Greeting.Trait.ONCE);
    }
    return new Greeting(
        shared.sinkId(), held.bytes(), held.whole(), shared.settings().name(), traits);
  }

  private void greet(Greeting ready) {
    greeting = ready;
    send.run();
  }
}
