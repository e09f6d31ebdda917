package batsnet.internal.source;

import static java.util.stream.Collectors.joining;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.source.RemoteSink.State;
import batsnet.internal.source.SourceNode.Delivered;
import batsnet.internal.source.SourceNode.Failed;
import batsnet.internal.source.SourceNode.Outcome;
import batsnet.internal.text.Units;
import batsnet.source.SinkResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;

/** Combines the results of the sinks into the outcome of the whole transfer. */
final class Results {
  private static final String ADVICE =
      ": it is off or unreachable, or its log or a relay's tells of a wrong key, --hop or --out."
          + " Its firewall must admit the port in --to; if that is a broadcast or multicast address,"
          + " this host's must admit the one in --port";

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

  /** The outcome, once each of these sinks has its result. */
  static Outcome outcome(List<RemoteSink> sinks, SourceSettings settings, String reach) {
    return success(sinks, settings).orElseGet(() -> failure(sinks, settings, reach));
  }

  /** Empty unless enough sinks have confirmed. */
  static Optional<Outcome> success(List<RemoteSink> sinks, SourceSettings settings) {
    List<RemoteSink> delivered = delivered(sinks);
    return delivered.size() >= settings.sinks()
        ? Optional.of(new Delivered(delivered.get(0).transfer.contentBytes()))
        : Optional.empty();
  }

  private static Failed failure(List<RemoteSink> sinks, SourceSettings settings, String reach) {
    String timeout = Units.time(settings.timeout());
    if (sinks.isEmpty()) {
      return new Failed(Reason.NO_ANSWER, "no answer from a sink for " + timeout + reach + ADVICE);
    }
    Optional<Failed> first =
        sinks.stream().map(RemoteSink::failure).filter(Objects::nonNull).findFirst();
    if (sinks.size() == 1 && settings.sinks() == 1) {
      return first.orElseThrow();
    }
    String each = of(sinks).stream().map(Results::describe).collect(joining("; "));
    String others = sinks.size() < settings.sinks() ? "; no other answered for " + timeout : "";
    int confirmed = delivered(sinks).size();
    String count =
        settings.sinks() == 1 ? "no sink" : confirmed + " of " + settings.sinks() + " sinks";
    return new Failed(
        first.map(Failed::reason).orElse(Reason.NO_ANSWER), count + " confirmed: " + each + others);
  }

  /**
   * The bytes that the slowest sink has, of those that have joined the transfer or confirmed it.
   */
  static OptionalLong arrivedBytes(List<RemoteSink> sinks) {
    return sinks.stream()
        .filter(sink -> sink.state() == State.JOINED || sink.state() == State.DELIVERED)
        .mapToLong(RemoteSink::arrivedBytes)
        .min();
  }

  static long resumedBytes(List<RemoteSink> sinks) {
    return delivered(sinks).stream()
        .mapToLong(sink -> sink.transfer.skippedBytes())
        .min()
        .orElse(0);
  }

  private static List<RemoteSink> delivered(List<RemoteSink> sinks) {
    return sinks.stream().filter(sink -> sink.state() == State.DELIVERED).toList();
  }

  private static String describe(SinkResult result) {
    return result.name()
        + result.failure().map(why -> " failed (" + why.getMessage() + ")").orElse(" has it");
  }
}
