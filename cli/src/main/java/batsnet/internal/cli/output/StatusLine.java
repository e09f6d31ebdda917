package batsnet.internal.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * A line on standard error that is redrawn in place, below any log lines, and erased when closed.
 * Where standard error is not a terminal it does nothing.
 */
public final class StatusLine implements AutoCloseable {
  public static final int STDIN = 0;
  public static final int STDOUT = 1;
  private static final int STDERR = 2;
  private static final long REDRAW_MS = 200;
  private static final String ERASE = "\r\033[K";

  /** Turns off line wrapping, since a line that wrapped in a narrow window could not be erased. */
  private static final String WRAP_OFF = "\033[?7l";

  private static final String WRAP_ON = "\033[?7h";

  private final PrintStream terminal = System.err;
  private boolean open;

  private StatusLine() {}

  /** Starts a thread that asks {@code text} for the line five times a second. */
  public static StatusLine open(Supplier<String> text) {
    var line = new StatusLine();
    if (isTerminal(STDERR)) {
      line.start(text);
    }
    return line;
  }

  /** What to print before a text that replaces the last: on a terminal, that clears the screen. */
  public static String newScreen() {
    return isTerminal(STDOUT) ? "\033[H\033[J" : "\n";
  }

  /** Keeps the line while {@code work} runs, and then closes it. */
  public <T> T during(Supplier<T> work) {
    try {
      return work.get();
    } finally {
      close();
    }
  }

  private synchronized void start(Supplier<String> text) {
    open = true;
    System.setErr(
        new PrintStream(terminal, true, UTF_8) {
          @Override
          public void println(String log) {
            super.println(ERASE + log);
          }
        });
    var painter = new Thread(() -> paint(text), "status-line");
    painter.setDaemon(true);
    painter.start();
  }

  private synchronized void paint(Supplier<String> text) {
    try {
      for (wait(REDRAW_MS); open; wait(REDRAW_MS)) {
        terminal.print(ERASE + WRAP_OFF + text.get() + WRAP_ON);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public synchronized void close() {
    if (open) {
      open = false;
      System.setErr(terminal);
      terminal.print(ERASE);
    }
  }

  /** {@link System#console} looks only at standard input and output, so Linux is asked first. */
  @SuppressWarnings("SystemConsoleNull")
  public static boolean isTerminal(int descriptor) {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return System.console() != null;
    }
  }
}
