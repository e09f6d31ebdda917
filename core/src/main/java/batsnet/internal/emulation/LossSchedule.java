package batsnet.internal.emulation;

import batsnet.core.BadInputException;
import batsnet.core.PerLink;
import batsnet.internal.text.Units;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Loss rates that change with time. Each row holds until the next, and the last for ever. */
public final class LossSchedule implements LossPattern {
  /** The loss rates from a time since the start. */
  public record Row(Duration start, PerLink loss) {}

  private final long[] startsNs;
  private final List<Steady> steps;
  private final IntFunction<String> placeOfRow;

  /** Takes rows in order of time, the first at zero. */
  public LossSchedule(List<Row> rows) {
    this(rows, index -> "schedule row " + (index + 1));
  }

  /** Takes rows in order of time, and a function that names each row's place for error messages. */
  public LossSchedule(List<Row> rows, IntFunction<String> placeOfRow) {
    this.startsNs = rows.stream().mapToLong(row -> row.start().toNanos()).toArray();
    this.steps = rows.stream().map(row -> new Steady(row.loss())).toList();
    this.placeOfRow = placeOfRow;
    if (rows.isEmpty() || startsNs[0] != 0) {
      throw refusal(0, "the first row must be at 0 seconds");
    }
    for (int index = 1; index < startsNs.length; index++) {
      if (startsNs[index] <= startsNs[index - 1]) {
        throw refusal(
            index,
            "times must rise, but %s follows %s"
                .formatted(
                    Units.time(rows.get(index).start()), Units.time(rows.get(index - 1).start())));
      }
    }
  }

  @Override
  public PerLink lossAt(long elapsedNs) {
    int found = Arrays.binarySearch(startsNs, Math.max(0, elapsedNs));
    return steps.get(found >= 0 ? found : -found - 2).loss();
  }

  @Override
  public double meanCapacity(long elapsedNs, CutSetBound bound) {
    long untilNs = Math.max(1, elapsedNs);
    double sum = 0;
    for (int index = 0; index < startsNs.length && startsNs[index] < untilNs; index++) {
      long endNs = index + 1 < startsNs.length ? Math.min(startsNs[index + 1], untilNs) : untilNs;
      sum += bound.at(steps.get(index).loss()) * (endNs - startsNs[index]);
    }
    return sum / untilNs;
  }

  @Override
  public void checkBurst(double burst) {
    for (int index = 0; index < steps.size(); index++) {
      try {
        steps.get(index).checkBurst(burst);
      } catch (BadInputException e) {
        throw refusal(index, e.getMessage());
      }
    }
  }

  private BadInputException refusal(int index, @Nullable String cause) {
    return new BadInputException(placeOfRow.apply(index) + ": " + cause);
  }
}
