package batsnet.internal.source.job;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.source.input.QuestionInput;
import batsnet.internal.text.Printable;
import batsnet.internal.wire.Greeting;
import batsnet.internal.wire.Question;
import batsnet.source.Sent;
import java.util.Set;

/** Sends what the sinks' folders lack, in one pass. */
public final class Sync implements Job {
  private final SyncSettings settings;
  private final Tally tally = new Tally();

  public Sync(SyncSettings settings) {
    this.settings = settings;
  }

  @Override
  public String name() {
    return settings.name();
  }

  @Override
  public long deliveredBytes(long arrivedBytes) {
    return tally.deliveredBytes(arrivedBytes);
  }

  @Override
  public Sent run(Carrier carrier) throws TransferException {
    var attendance = new Attendance(carrier, Set.of(), false);
    new SyncPass(settings, Selection.ALL, carrier, attendance, tally).run();
    if (tally.sinks.isEmpty()) {
      throw new TransferException(
          Reason.CANNOT_READ, "nothing of " + Printable.of(name()) + " could be read");
    }
    if (attendance.anyHas(Greeting.Trait.ONCE)) {
      // The sinks have everything, whatever becomes of this.
      carrier.carry(
          new QuestionInput(new Question.Closing(), name(), settings.origin()), attendance.call());
    }
    return tally.result();
  }
}
