package batsnet.internal.udp;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** A condition that is checked again and again, but logged only when it begins, changes or ends. */
public final class ConditionLog {
  private final Logger log;
  private @Nullable String current;

  public ConditionLog(Logger log) {
    this.log = log;
  }

  public void report(String warning) {
    if (!warning.equals(current)) {
      log.warn(warning);
    }
    current = warning;
  }

  /** Logs {@code relief} if there was any trouble. */
  public void clear(String relief) {
    if (current != null) {
      log.info(relief);
    }
    forget();
  }

  /** For a caller that has logged the good news itself. */
  public void forget() {
    current = null;
  }
}
