package batsnet.internal.cli.output;

import batsnet.internal.text.Units;
import java.util.Locale;
import java.util.function.LongSupplier;

/**
 * One line that tells how far a job has come. Bars poll their job from a thread of their own, so a
 * stalled terminal never stalls a transfer, and {@code done} must be safe to call from there.
 *
 * @param total the amount at which the job ends, or {@link #UNKNOWN}
 */
public record ProgressBar(String label, long total, Unit unit) {
  public static final long UNKNOWN = -1;

  private static final int CELLS = 20;

  /** What a bar counts. */
  enum Unit {
    BYTES,
    ITEMS;

    String amount(long count) {
      return this == BYTES ? Units.size(count) : Long.toString(count);
    }

    String pace(double perSecond) {
      return this == BYTES ? Units.speed(Byte.SIZE * perSecond) : Math.round(perSecond) + "/s";
    }
  }

  /** Shows bytes done until the line is closed. */
  public static StatusLine bytes(String label, long total, LongSupplier done) {
    return new ProgressBar(label, total, Unit.BYTES).show(done);
  }

  /** Shows a count of things done, such as runs, until the line is closed. */
  public static StatusLine count(String label, long total, LongSupplier done) {
    return new ProgressBar(label, total, Unit.ITEMS).show(done);
  }

  private StatusLine show(LongSupplier done) {
    long startNs = System.nanoTime();
    return StatusLine.open(() -> text(done.getAsLong(), (System.nanoTime() - startNs) / 1e9));
  }

  /** The line after {@code done} units in {@code seconds}. */
  public String text(long done, double seconds) {
    double perSecond = done / seconds;
    String pace = perSecond >= 1 ? "  " + unit.pace(perSecond) : "";
    if (total == UNKNOWN) {
      return label + "  " + unit.amount(done) + pace + "  " + clock(seconds);
    }
    double share = done >= total ? 1 : (double) done / total;
    int filled = (int) (share * CELLS);
    return String.format(
        Locale.ROOT,
        "%s %3d%% [%s] %s of %s%s%s",
        label,
        (int) (100 * share),
        "#".repeat(filled) + "-".repeat(CELLS - filled),
        unit.amount(done),
        unit.amount(total),
        pace,
        done == 0 || done >= total ? "" : "  " + clock((total - done) / perSecond) + " left");
  }

  private static String clock(double seconds) {
    long s = Math.round(seconds);
    return s < 3600
        ? String.format(Locale.ROOT, "%d:%02d", s / 60, s % 60)
        : String.format(Locale.ROOT, "%d:%02d:%02d", s / 3600, s / 60 % 60, s % 60);
  }
}
