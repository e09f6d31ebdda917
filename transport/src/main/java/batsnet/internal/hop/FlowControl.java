package batsnet.internal.hop;

import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Packet;
import java.util.ArrayList;
import java.util.List;

/** Whether one flow may send, given what its next hops say of the way ahead. */
public final class FlowControl {
  // What a next hop has said lapses after this long and this many packets.
  private static final long LAPSE_NS = 2_000_000_000;
  private static final int LAPSE_PACKETS = 16;

  /** A next hop that overhears more than this gains from packets that its relay has no time for. */
  private static final int MOST_OVERHEARD_PERCENT = 60;

  /** The same for a node with a line of its own, on which a packet costs nobody anything. */
  private static final int MOST_OVERHEARD_PERCENT_AT_CAP = 2;

  /** A relay that overhears this much can fill up while the relay before it has nothing to send. */
  private static final int FILLING_PERCENT = 15;

  private static final int MAX_NEXT_HOPS = 32;

  private record Word(long reporter, Onward onward, long heardNs, long packetsSent) {}

  private final NodeContext context;
  private final CongestionControl congestion;
  private final List<Word> words = new ArrayList<>();
  private long sinkHeardNs = -LAPSE_NS;

  public FlowControl(NodeContext context, CongestionControl congestion) {
    this.context = context;
    this.congestion = congestion;
  }

  /** Takes a next hop's report. */
  public void hear(long reporter, HopReport report) {
    words.removeIf(word -> word.reporter() == reporter || hasLapsed(word));
    if (words.size() < MAX_NEXT_HOPS && !report.standby()) {
      words.add(new Word(reporter, report.onward(), context.nowNs(), congestion.packetsSent()));
    }
    sinkHeardNs = report.onward().reach() == Hop.SINK ? context.nowNs() : sinkHeardNs;
  }

  /** Notes that a sink has answered, by whatever path. */
  public void hearSink(Packet answer) {
    sinkHeardNs = context.nowNs();
    congestion.hearAnswer(!answer.declaresHop(), context.nowNs());
  }

  /** Whether a packet of data may go now. If not, the node is woken when one may. */
  public boolean maySend() {
    int backlog = 0;
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      if (word.onward().backlog() > backlog
          && !hasLapsed(word)
          && isWorthWaitingFor(word.onward())) {
        backlog = word.onward().backlog();
      }
    }
    return congestion.maySend(backlog, context.nowNs());
  }

  /**
   * What a relay that serves another relay tells the node before it. What that next relay overhears
   * is not delivered but only queued there, so it is a reason to wait and not one to hurry.
   */
  public Onward inChain(Onward own) {
    int backlog = own.backlog();
    for (int i = 0; i < words.size() && own.overheardPercent() >= FILLING_PERCENT; i++) {
      Word word = words.get(i);
      backlog = hasLapsed(word) ? backlog : Math.max(backlog, word.onward().backlog());
    }
    return new Onward(
        backlog, own.reach(), Math.min(MOST_OVERHEARD_PERCENT, own.overheardPercent()));
  }

  /** The furthest {@link Hop} that answers, or -1 if none does. */
  public int reach() {
    int reach = sinkAnswers() ? Hop.SINK : -1;
    for (Word word : words) {
      reach = hasLapsed(word) ? reach : Math.max(reach, word.onward().reach());
    }
    return reach;
  }

  /** A relay that reaches no sink is waited for only if nothing else reaches one. */
  private boolean isWorthWaitingFor(Onward onward) {
    if (onward.reach() != Hop.SINK) {
      return !sinkAnswers();
    }
    int most = congestion.isAtCap() ? MOST_OVERHEARD_PERCENT_AT_CAP : MOST_OVERHEARD_PERCENT;
    return onward.overheardPercent() <= most;
  }

  private boolean sinkAnswers() {
    return context.nowNs() - sinkHeardNs < LAPSE_NS;
  }

  private boolean hasLapsed(Word word) {
    return context.nowNs() - word.heardNs() > LAPSE_NS
        && congestion.packetsSent() - word.packetsSent() > LAPSE_PACKETS;
  }
}
