package batsnet.internal.cli.output;

import batsnet.internal.warmup.WarmUp;
import java.io.FilterOutputStream;
import java.io.IOException;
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

  /** A stream that passes on all but what a {@link WarmUp} writes. */
  public static OutputStream withoutWarmUp(OutputStream log) {
    return new FilterOutputStream(log) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        if (!WarmUp.isCaller()) {
          out.write(bytes, offset, length);
        }
      }
    };
  }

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
