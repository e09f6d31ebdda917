package batsnet.internal.source;

import static java.util.stream.Collectors.joining;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.source.RemoteSink.State;
import batsnet.internal.source.SourceNode.Delivered;
import batsnet.internal.source.SourceNode.Failed;
import batsnet.internal.source.SourceNode.Outcome;
import batsnet.internal.source.job.Report;
import batsnet.internal.text.Units;
import batsnet.internal.transport.WantedSinks;
import batsnet.internal.wire.SinkAnswer;
import batsnet.source.SinkResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ToLongFunction;

/** Combines the results of the sinks into the outcome of the whole transfer. */
final class Results {
  private record Result(String name, Optional<TransferException> failure) implements SinkResult {}

  private Results() {}

  /** Sinks whose names would be the same are numbered. */
  static List<SinkResult> of(List<RemoteSink> sinks) {
    List<SinkResult> results = new ArrayList<>();
    for (RemoteSink sink : sinks) {
      List<RemoteSink> namesakes =
          sinks.stream().filter(other -> other.name().equals(sink.name())).toList();
      String number = namesakes.size() == 1 ? "" : " #" + (namesakes.indexOf(sink) + 1);
      Optional<Failed> failure = Optional.ofNullable(sink.failure());
      results.add(new Result(sink.name() + number, failure.map(Failed::toException)));
    }
    return results;
  }

  static Report report(
      Outcome outcome, List<RemoteSink> sinks, List<String> path, Duration duration) {
    List<SinkResult> results = of(sinks);
    List<Report.Sink> reported = new ArrayList<>();
    for (RemoteSink sink : sinks) {
      reported.add(
          new Report.Sink(
              sink.greeting(),
              sink.state() == State.DELIVERED,
              results.get(reported.size()),
              Objects.requireNonNullElse(sink.answer(), new SinkAnswer(List.of()))));
    }
    return new Report(
        outcome instanceof Failed failed ? failed.toException() : null,
        outcome instanceof SourceNode.AskFirst,
        reported,
        outcome instanceof Delivered delivered ? delivered.bytes() : 0,
        resumedBytes(sinks),
        path,
        duration);
  }

  /** The outcome, once each of these sinks has its result. */
  static Outcome outcome(
      List<RemoteSink> sinks, SourceSettings settings, WantedSinks wanted, Diagnosis diagnosis) {
    return success(sinks, settings, wanted)
        .orElseGet(() -> failure(sinks, settings, wanted, diagnosis));
  }

  /** Empty unless enough sinks have confirmed, and one of each wanted name. */
  static Optional<Outcome> success(
      List<RemoteSink> sinks, SourceSettings settings, WantedSinks wanted) {
    List<RemoteSink> delivered = delivered(sinks);
    return delivered.size() >= settings.sinks() && missing(delivered, wanted).isEmpty()
        ? Optional.of(new Delivered(delivered.get(0).transfer.contentBytes()))
        : Optional.empty();
  }

  private static Failed failure(
      List<RemoteSink> sinks, SourceSettings settings, WantedSinks wanted, Diagnosis diagnosis) {
    String reach = diagnosis.reach();
    String timeout = Units.time(settings.timeout());
    String each = of(sinks).stream().map(Results::describe).collect(joining("; "));
    List<String> missing = missing(sinks, wanted);
    if (!missing.isEmpty()) {
      String none = WantedSinks.noAnswerFrom(missing) + " for " + timeout + reach;
      String named = sinks.isEmpty() ? "" : "; " + each;
      String answers = named + wanted.listOthers(missing);
      return new Failed(
          Reason.NO_ANSWER, none + (answers.isEmpty() ? diagnosis.advice() : answers));
    }
    if (sinks.isEmpty()) {
      return new Failed(
          Reason.NO_ANSWER, "no answer from a sink for " + timeout + reach + diagnosis.advice());
    }
    Optional<Failed> first =
        sinks.stream().map(RemoteSink::failure).filter(Objects::nonNull).findFirst();
    if (sinks.size() == 1 && settings.sinks() == 1) {
      return first.orElseThrow();
    }
    String others = sinks.size() < settings.sinks() ? "; no other answered for " + timeout : "";
    int confirmed = delivered(sinks).size();
    List<String> unconfirmed = missing(delivered(sinks), wanted);
    String count =
        settings.sinks() == 1 ? "no sink" : confirmed + " of " + settings.sinks() + " sinks";
    if (!unconfirmed.isEmpty()) {
      count = "no sink named '" + String.join("' or '", unconfirmed) + "'";
    }
    return new Failed(
        first.map(Failed::reason).orElse(Reason.NO_ANSWER), count + " confirmed: " + each + others);
  }

  /** What the slowest sink has, of those that have joined the transfer or confirmed it. */
  static OptionalLong least(List<RemoteSink> sinks, ToLongFunction<RemoteSink> arrived) {
    return sinks.stream()
        .filter(sink -> sink.state() == State.JOINED || sink.state() == State.DELIVERED)
        .mapToLong(arrived)
        .min();
  }

  static long resumedBytes(List<RemoteSink> sinks) {
    return delivered(sinks).stream()
        .mapToLong(sink -> sink.transfer.skippedBytes() + sink.transfer.keptBytes)
        .min()
        .orElse(0);
  }

  /** The wanted names that none of these sinks has. */
  private static List<String> missing(List<RemoteSink> sinks, WantedSinks wanted) {
    return wanted.missingFrom(sinks.stream().map(RemoteSink::nodeName).toList());
  }

  /** What to log while too few sinks have answered. */
  static String stillWaiting(
      List<RemoteSink> sinks, WantedSinks wanted, long waitedNs, String reach) {
    List<String> missing = missing(sinks, wanted);
    String waited = " for " + waitedNs / 1_000_000_000 + "s" + reach + "; still trying";
    if (!missing.isEmpty()) {
      return WantedSinks.noAnswerFrom(missing) + waited + wanted.listOthers(missing);
    }
    return (sinks.isEmpty() ? "no answer from a sink" : "no answer from a further sink") + waited;
  }

  private static List<RemoteSink> delivered(List<RemoteSink> sinks) {
    return sinks.stream().filter(sink -> sink.state() == State.DELIVERED).toList();
  }

  private static String describe(SinkResult result) {
    return result.name()
        + result.failure().map(why -> " failed (" + why.getMessage() + ")").orElse(" has it");
  }
}
