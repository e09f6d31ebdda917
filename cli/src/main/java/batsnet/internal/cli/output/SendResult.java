package batsnet.internal.cli.output;

import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.source.Sent;
import batsnet.source.SinkResult;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What {@code send} prints.
 *
 * @param sinks how many have confirmed
 */
public record SendResult(
    String name,
    long bytes,
    double seconds,
    long files,
    long unreadable,
    long resumedBytes,
    long sinks,
    List<Sink> sinkResults) {

  /** One sink that answered; {@code error} is null if it has confirmed. */
  public record Sink(String name, @Nullable String error) {
    static Sink of(SinkResult result) {
      return new Sink(result.name(), result.failure().map(Exception::getMessage).orElse(null));
    }
  }

  public static SendResult of(String name, Sent sent) {
    List<Sink> sinks = sent.sinks().stream().map(Sink::of).toList();
    return new SendResult(
        name,
        sent.bytes(),
        sent.duration().toNanos() / 1e9,
        sent.files(),
        sent.unreadable(),
        sent.resumedBytes(),
        sinks.stream().filter(sink -> sink.error() == null).count(),
        sinks);
  }

  @Override
  public String toString() {
    var text = new StringBuilder(unreadable == 0 ? "delivered " : "delivered part of ");
    text.append(Printable.of(name)).append(": ");
    text.append(files == 1 ? "" : files + " files, ").append(Units.size(bytes));
    text.append(String.format(Locale.ROOT, " in %.1f s", seconds));
    text.append(", ").append(Units.speed((bytes - resumedBytes) * 8 / seconds));
    text.append(resumedBytes == 0 ? "" : ", resumed after " + Units.size(resumedBytes));
    for (Sink sink : sinkResults.size() > 1 ? sinkResults : List.<Sink>of()) {
      text.append("\n  ").append(sink.name()).append(": ");
      text.append(sink.error() == null ? "confirmed" : sink.error());
    }
    return text.toString();
  }
}
