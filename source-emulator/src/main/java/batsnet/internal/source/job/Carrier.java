package batsnet.internal.source.job;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.source.input.Input;
import java.time.Duration;
import java.util.List;

/** Takes a job's transfers to the sinks, one at a time. */
public interface Carrier {
  /** Sends an input, and waits until each sink has its result or the source is cancelled. */
  Report carry(Input input, Call call);

  /** Sends nothing at all for a while, or until the source is cancelled. */
  void rest(Duration time);

  boolean isCancelled();

  /** Whether sinks of these names are all that the user has asked for. */
  boolean areEnough(List<String> sinks);

  default void throwIfCancelled() throws TransferException {
    if (isCancelled()) {
      throw new TransferException(Reason.CANCELLED, "interrupted");
    }
  }
}
