package batsnet.internal.source.job;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.source.input.Input;
import batsnet.internal.wire.Greeting;
import batsnet.source.SinkResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sinks of a series of transfers. The first transfer gathers them, and each later one waits for
 * just those that have confirmed all before it. A sink that misses one is not whole.
 */
final class Attendance {
  private final Carrier carrier;
  private final boolean quiet;
  private final Map<Long, Report.Sink> present = new LinkedHashMap<>();
  private final List<SinkResult> lost = new ArrayList<>();
  private Set<Long> expected;
  private @Nullable TransferException failure;

  /** With no {@code expected} sinks, it gathers those that the user has asked for. */
  Attendance(Carrier carrier, Set<Long> expected, boolean quiet) {
    this.carrier = carrier;
    this.expected = expected;
    this.quiet = quiet;
  }

  /** Sends an input. If none of the sinks confirms it, this throws, and they stay as they were. */
  Report carry(Input input) throws TransferException {
    Report report = carrier.carry(input, call());
    List<Report.Sink> called =
        report.sinks().stream()
            .filter(sink -> expected.isEmpty() || expected.contains(sink.id()))
            .toList();
    TransferException why = Objects.requireNonNullElseGet(report.failure(), Attendance::missedPart);
    if (called.stream().noneMatch(Report.Sink::hasConfirmed)) {
      throw called.size() == 1 && !expected.isEmpty()
          ? called.get(0).result().failure().orElse(why)
          : why;
    }
    called.forEach(sink -> present.remove(sink.id()));
    present
        .values()
        .forEach(silent -> lost.add(new Absent(silent.result().name(), Optional.of(missedPart()))));
    present.clear();
    for (Report.Sink sink : called) {
      if (sink.hasConfirmed()) {
        present.put(sink.id(), sink);
      } else {
        lost.add(sink.result());
      }
    }
    expected = Set.copyOf(present.keySet());
    if (failure == null
        && !carrier.areEnough(
            present.values().stream().map(sink -> sink.greeting().name()).toList())) {
      failure = why;
    }
    return report;
  }

  /** That of the next transfer. */
  Call call() {
    return new Call(expected, Call.Asking.NEVER, quiet);
  }

  /** Why too few sinks have confirmed every transfer so far; or null. */
  @Nullable TransferException failure() {
    return failure;
  }

  /** Whether enough sinks have confirmed every transfer so far, and no other has failed. */
  boolean isComplete() {
    return failure == null && lost.isEmpty();
  }

  boolean anyHas(Greeting.Trait trait) {
    return present.values().stream().anyMatch(sink -> sink.greeting().traits().contains(trait));
  }

  List<SinkResult> results() {
    return Stream.concat(present.values().stream().map(Report.Sink::result), lost.stream())
        .toList();
  }

  private static TransferException missedPart() {
    return new TransferException(
        Reason.TIMED_OUT, "a sink has stopped answering, and missed a part");
  }

  private record Absent(String name, Optional<TransferException> failure) implements SinkResult {}
}
