package batsnet.source;

import batsnet.core.TransferException;
import java.util.Optional;

/**
 * How one sink that answered has fared. Later releases may add methods, so do not implement this.
 */
public interface SinkResult {
  /** The sink's own name, with its address or that of the relay through which it was heard. */
  String name();

  /** Why it has not confirmed the content; empty if it has. */
  Optional<TransferException> failure();
}
