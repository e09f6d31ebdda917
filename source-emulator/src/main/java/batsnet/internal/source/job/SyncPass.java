package batsnet.internal.source.job;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.listing.SortedWalk;
import batsnet.internal.listing.SortedWalk.Found;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.input.Inputs;
import batsnet.internal.source.input.QuestionInput;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.SinkAnswer;
import batsnet.internal.wire.SinkAnswer.Holding;
import batsnet.internal.wire.Span;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One pass over a tree, in rounds. Each round reads a bounded number of entries, asks the sinks
 * which of them they hold, and sends the rest. It asks about whole {@link Span}s first, so an
 * unchanged tree costs little air.
 */
final class SyncPass {
  private static final Logger LOG = LoggerFactory.getLogger(SyncPass.class);

  /** A round's entries are held in memory, and take about this much there at most. */
  private static final int MAX_ROUND_MEMORY = 8 << 20;

  private static final int ENTRY_MEMORY = 400;

  /**
   * The first round reads no more than this, so that sending starts soon. Each reads four times the
   * last.
   */
  private static final long FIRST_ROUND_BYTES = 64 << 20;

  /** One file that the sinks cannot store does not hold up the rest, but this many end the pass. */
  private static final int MAX_REFUSALS = 3;

  private final SyncSettings settings;
  private final Selection selection;
  private final Carrier carrier;
  private final Attendance attendance;
  private final Tally tally;
  private final PartSizes sizes = new PartSizes();
  private final List<TransferException> refusals = new ArrayList<>();

  SyncPass(
      SyncSettings settings,
      Selection selection,
      Carrier carrier,
      Attendance attendance,
      Tally tally) {
    this.settings = settings;
    this.selection = selection;
    this.carrier = carrier;
    this.attendance = attendance;
    this.tally = tally;
  }

  /** Throws unless enough sinks have every entry that could be read. */
  void run() throws TransferException {
    var walk = new SortedWalk(settings.tops());
    double mostBytes = FIRST_ROUND_BYTES;
    for (List<Listed> round = list(walk, mostBytes);
        !round.isEmpty();
        round = list(walk, mostBytes)) {
      List<Listed> lacking = findLacking(round);
      while (!lacking.isEmpty()) {
        List<Listed> part = sizes.next(lacking);
        send(part);
        lacking = lacking.subList(part.size(), lacking.size());
      }
      mostBytes *= 4;
    }
    TransferException failure = refusals.isEmpty() ? attendance.failure() : refusals.get(0);
    if (failure != null) {
      throw failure;
    }
  }

  private List<Listed> list(SortedWalk walk, double mostBytes) throws TransferException {
    List<Listed> round = new ArrayList<>();
    long bytes = 0;
    long memory = 0;
    while (bytes < mostBytes && memory < MAX_ROUND_MEMORY) {
      carrier.throwIfCancelled();
      SortedWalk.Entry entry = walk.next();
      if (entry == null) {
        break;
      }
      Listed listed = read(entry);
      if (listed != null) {
        round.add(listed);
        bytes += listed.span().bytes();
        memory += ENTRY_MEMORY + 3L * entry.path().text().length();
      }
    }
    return round;
  }

  private @Nullable Listed read(SortedWalk.Entry entry) {
    if (!(entry instanceof Found found)) {
      leaveOut(entry, ((SortedWalk.Unreadable) entry).reason());
    } else if (!found.stamp().isFile() && !found.stamp().isFolder()) {
      if (selection.isNews(entry)) {
        tally.skipped++;
        LOG.warn(
            "skipped {}: it is {}",
            shown(entry),
            found.stamp().isLink() ? "a symbolic link" : "a device, pipe or socket");
      }
    } else if (selection.includes(found)) {
      try {
        return new Listed(found, found.span());
      } catch (NoSuchFileException vanished) {
        return null;
      } catch (IOException e) {
        leaveOut(entry, FileErrors.reason(e));
      }
    }
    return null;
  }

  private void leaveOut(SortedWalk.Entry entry, String reason) {
    if (selection.isNews(entry)) {
      tally.unreadable++;
      LOG.warn("cannot send {}: {}", shown(entry), reason);
    }
  }

  /** The entries that some sink lacks, in order. */
  private List<Listed> findLacking(List<Listed> round) throws TransferException {
    List<Listed> lacking = new ArrayList<>();
    List<Listed> doubtful =
        round.size() > Span.MAX_ENTRIES ? ask(round, Span.MAX_ENTRIES, lacking) : round;
    lacking.addAll(ask(doubtful, 1, lacking));
    lacking.sort(Comparator.comparing(each -> each.found().path()));
    return lacking;
  }

  /** Asks about spans of some entries each. Returns the entries of which that leaves a doubt. */
  private List<Listed> ask(List<Listed> entries, int spanEntries, List<Listed> lacking)
      throws TransferException {
    List<Listed> doubtful = new ArrayList<>();
    for (List<List<Listed>> spans : cut(cut(entries, spanEntries), SinkAnswer.MAX_ITEMS)) {
      var question =
          new Question.AboutFolder(
              spans.stream()
                  .map(span -> Span.join(span.stream().map(Listed::span).toList()))
                  .toList(),
              settings.remove()
                  ? spans.stream().map(span -> span.get(0).found().stamp().version()).toList()
                  : List.of());
      Report report = carry(new QuestionInput(question, settings.name(), settings.origin()));
      for (int i = 0; i < spans.size(); i++) {
        Holding holding = report.holding(i);
        // Only a question about one file lets the sink see that its copy is not the original.
        if (holding == Holding.ALL && (spanEntries == 1 || !settings.remove())) {
          tally.unchanged += spans.get(i).stream().filter(Listed::isFile).count();
          spans.get(i).forEach(this::finish);
        } else {
          (holding == Holding.NONE ? lacking : doubtful).addAll(spans.get(i));
        }
      }
    }
    return doubtful;
  }

  private void send(List<Listed> part) throws TransferException {
    Set<Path> leftOut = ConcurrentHashMap.newKeySet();
    boolean alone = part.size() == 1;
    byte[] fingerprint =
        alone
            ? Utf8Paths.bytes(settings.origin() + part.get(0).span().digest().hex())
            : new byte[0];
    tally.beginPart();
    try (Input input =
        Inputs.part(
            part.stream().map(Listed::found).toList(),
            settings.name(),
            settings.preserve(),
            settings.origin(),
            fingerprint,
            leftOut::add)) {
      Report report = carry(input);
      Input.Totals totals = input.totals().orElseThrow();
      sizes.measure(totals.bytes() - report.resumedBytes(), report.duration());
      tally.files += totals.files();
      tally.bytes += totals.bytes();
      tally.resumedBytes += Math.min(totals.bytes(), report.resumedBytes());
      tally.unreadable += leftOut.size();
      part.stream().filter(each -> !leftOut.contains(each.found().file())).forEach(this::finish);
    } catch (TransferException e) {
      boolean refused = e.reason() == Reason.DISK_FULL || e.reason() == Reason.CANNOT_WRITE;
      if (!refused || !alone || refusals.size() + 1 == MAX_REFUSALS) {
        throw e;
      }
      refusals.add(
          new TransferException(
              e.reason(), "cannot send " + shown(part.get(0).found()) + ": " + e.getMessage()));
    } catch (IOException e) {
      LOG.debug("cannot close a file of {}", settings.name(), e);
    } finally {
      tally.endPart();
    }
  }

  private Report carry(Input input) throws TransferException {
    Report report = attendance.carry(input);
    tally.sinks = attendance.results();
    tally.path = report.path();
    return report;
  }

  /** Takes an entry that each sink which is still present has on its disk. */
  private void finish(Listed entry) {
    if (!settings.remove() || !entry.isFile()) {
      if (attendance.failure() == null) {
        selection.settle(entry.found());
      }
    } else if (attendance.isComplete()) {
      remove(entry);
    }
  }

  private void remove(Listed file) {
    try {
      if (file.removeIfUnchanged()) {
        tally.removed++;
      } else {
        LOG.warn("keeping {}, which has changed or is open for writing", shown(file.found()));
      }
    } catch (NoSuchFileException gone) {
      // Another program has moved or deleted it.
    } catch (IOException e) {
      LOG.warn("cannot remove {}: {}", shown(file.found()), FileErrors.reason(e));
      selection.settle(file.found());
    }
  }

  private static String shown(SortedWalk.Entry entry) {
    return Printable.of(entry.file().toString());
  }

  private static <T> List<List<T>> cut(List<T> all, int size) {
    return IntStream.iterate(0, from -> from < all.size(), from -> from + size)
        .mapToObj(from -> all.subList(from, Math.min(all.size(), from + size)))
        .toList();
  }
}
