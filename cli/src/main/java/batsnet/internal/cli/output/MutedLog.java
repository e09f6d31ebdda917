package batsnet.internal.cli.output;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * Hides the log of the nodes in this process, unless {@code --verbose} was given. Their warnings
 * are meant for an operator, and are noise to a user who has set up the losses on purpose.
 */
public final class MutedLog {
  private MutedLog() {}

  /** Hides the log while {@code work} runs. */
  public static <T> T during(Supplier<T> work) {
    PrintStream log = System.err;
    untilExit();
    try {
      return work.get();
    } finally {
      System.setErr(log);
    }
  }

  /** Hides the log from now on. */
  public static void untilExit() {
    if (!LoggerFactory.getLogger(MutedLog.class).isDebugEnabled()) {
      System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    }
  }
}
