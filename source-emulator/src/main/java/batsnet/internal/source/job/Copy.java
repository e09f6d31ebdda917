package batsnet.internal.source.job;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.input.QuestionInput;
import batsnet.internal.source.input.TreeInput;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.SinkAnswer.Holding;
import batsnet.source.Sent;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Sends one input, which gets a name of its own. If that is a tree which has changed since a
 * transfer of it was cut off, it first asks which files the sinks have kept.
 */
public final class Copy implements Job {
  private final Input input;
  private volatile boolean asking;

  public Copy(Input input) {
    this.input = input;
  }

  @Override
  public String name() {
    return input.name();
  }

  @Override
  public OptionalLong totalBytes() {
    return input.size() == Input.UNKNOWN_SIZE
        ? OptionalLong.empty()
        : OptionalLong.of(input.size());
  }

  @Override
  public long deliveredBytes(long arrivedBytes) {
    return asking ? 0 : input.manifest().terms().keptBytes() + arrivedBytes;
  }

  @Override
  public Sent run(Carrier carrier) throws TransferException {
    boolean canAsk = input instanceof TreeInput && input.manifest().terms().origin() != 0;
    Report report =
        carrier.carry(input, canAsk ? new Call(Set.of(), Call.Asking.POSSIBLE, false) : Call.ALONE);
    while (report.askFirst()) {
      ask(carrier, report.sinks().stream().map(Report.Sink::id).collect(Collectors.toSet()));
      report = carrier.carry(input, new Call(Set.of(), Call.Asking.DONE, false));
    }
    TransferException failure = report.failure();
    if (failure != null) {
      throw failure;
    }
    Input.Totals totals = input.totals().orElse(new Input.Totals(1, report.bytes(), 0, 0));
    return new Confirmed(
        totals.bytes(),
        totals.files(),
        totals.unreadable(),
        totals.skipped(),
        Math.min(totals.bytes(), report.resumedBytes()),
        0,
        0,
        report.sinks().stream().map(Report.Sink::result).toList(),
        report.path(),
        report.duration());
  }

  @Override
  public void close() throws IOException {
    input.close();
  }

  private void ask(Carrier carrier, Set<Long> sinks) throws TransferException {
    var attendance = new Attendance(carrier, sinks, false);
    long origin = input.manifest().terms().origin();
    asking = true;
    try {
      ((TreeInput) input)
          .leaveOutKept(
              contents -> {
                Report report =
                    attendance.carry(
                        new QuestionInput(new Question.AboutLeftovers(contents), name(), origin));
                return item -> report.holding(item) == Holding.ALL;
              });
    } catch (TransferException e) {
      throw e;
    } catch (IOException e) {
      throw new TransferException(
          Reason.CANNOT_READ, "cannot send " + Printable.of(name()) + ": " + FileErrors.reason(e));
    } finally {
      asking = false;
    }
  }
}
