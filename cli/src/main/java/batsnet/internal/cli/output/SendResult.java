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
 * @param skipped how many links and special files were left out
 * @param unchanged how many files a sync found at the sinks
 * @param removed how many files a sync has deleted
 * @param sinks how many have confirmed
 * @param path the relays that the source chose last
 */
public record SendResult(
    String name,
    long bytes,
    double seconds,
    long files,
    long unreadable,
    long skipped,
    long resumedBytes,
    long unchanged,
    long removed,
    long sinks,
    List<Sink> sinkResults,
    List<String> path) {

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
        sent.skipped(),
        sent.resumedBytes(),
        sent.unchanged(),
        sent.removed(),
        sinks.stream().filter(sink -> sink.error() == null).count(),
        sinks,
        sent.path());
  }

  @Override
  public String toString() {
    var text = new StringBuilder(unreadable == 0 ? "delivered " : "delivered part of ");
    text.append(Printable.of(name)).append(": ");
    text.append(files == 1 ? "" : files + " files, ").append(Units.size(bytes));
    text.append(String.format(Locale.ROOT, " in %.1f s", seconds));
    text.append(files == 0 ? "" : ", " + Units.speed((bytes - resumedBytes) * 8 / seconds));
    text.append(unchanged == 0 ? "" : ", " + unchanged + " unchanged");
    text.append(removed == 0 ? "" : ", " + removed + " removed");
    text.append(resumedBytes == 0 ? "" : ", resumed after " + Units.size(resumedBytes));
    text.append(
        skipped == 0
            ? ""
            : ", skipped "
                + skipped
                + (skipped == 1 ? " link or special file" : " links or special files"));
    text.append(path.isEmpty() ? "" : ", through " + String.join(" and ", path));
    if (sinkResults.size() == 1) {
      return text.append(", confirmed by ").append(sinkResults.get(0).name()).toString();
    }
    for (Sink sink : sinkResults) {
      text.append("\n  ").append(sink.name()).append(": ");
      text.append(sink.error() == null ? "confirmed" : sink.error());
    }
    return text.toString();
  }
}
