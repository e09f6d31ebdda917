package batsnet.internal.map;

import batsnet.internal.map.view.Sighting;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.MapMessage.Answer;
import batsnet.internal.wire.MapMessage.Inquiry;
import batsnet.internal.wire.MapMessage.Measuring;
import batsnet.internal.wire.NodeState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Asks each node that any other has heard for its state, once a second, and keeps the answers. */
final class Watch {
  private static final int MAX_NODES = 64;
  private static final long PERIOD_NS = 1_000_000_000;
  private static final long TICK_NS = 100_000_000;

  /**
   * An inquiry that gets no answer is repeated so often in a period, each time with one more copy.
   */
  private static final int TRIES = 4;

  private static final long LEAST_PATIENCE_NS = 200_000_000;

  /**
   * A node has stopped answering when it has been asked in vain for this long, or for as many
   * periods.
   */
  private static final int SILENT_PERIODS = 3;

  /** Rates are taken over so many answers. */
  private static final int KEPT_STATES = 4;

  /**
   * Asking a node takes about so many bits on each link, and should take no more than a share of
   * any.
   */
  private static final double BITS_TO_ASK = 3000;

  private static final double SHARE_OF_LINK = 0.02;
  private static final long LONGEST_PERIOD_NS = 15_000_000_000L;

  /** A node that some other has heard. */
  private static final class Subject {
    final Deque<NodeState> states = new ArrayDeque<>();
    final long foundNs;
    long firstAnswerNs;
    long answeredNs;
    long askedNs;
    long dueNs;
    long patienceNs = LEAST_PATIENCE_NS;
    int number;
    int tries;
    int copies = 1;

    /** When it was first asked after its last answer; -1 if it has not been. */
    long unansweredNs = -1;

    Subject(long nowNs) {
      foundNs = nowNs;
      answeredNs = nowNs;
    }

    /** A state that is old enough to take rates from. */
    @Nullable NodeState earlier() {
      return answeredNs - firstAnswerNs < PERIOD_NS ? null : states.peekFirst();
    }

    void keep(NodeState state, long nowNs) {
      firstAnswerNs = states.isEmpty() ? nowNs : firstAnswerNs;
      answeredNs = nowNs;
      if (states.size() == KEPT_STATES) {
        states.remove();
      }
      states.add(state);
    }
  }

  private final int id;
  private final Supplier<NodeState> ownState;
  private final Consumer<Inquiry> send;
  private final Consumer<Measuring> measure;
  private final Turns turns;
  private final RandomGenerator random;
  private final Subject self;
  private final Map<Integer, Subject> subjects = new LinkedHashMap<>();
  private long endNs;
  private long tickNs;
  private long periodNs = PERIOD_NS;
  private boolean measures;

  private int inquiries;
  private boolean settled;

  Watch(
      int id,
      Supplier<NodeState> ownState,
      Consumer<Inquiry> send,
      Consumer<Measuring> measure,
      RandomGenerator random,
      long nowNs) {
    this.id = id;
    this.ownState = ownState;
    this.send = send;
    this.measure = measure;
    this.turns = new Turns(nowNs);
    this.random = random;
    this.self = new Subject(nowNs);
    // An earlier watch of this node may still be remembered by its numbers.
    this.inquiries = random.nextInt();
  }

  void prolong(long untilNs, boolean withMeasuring) {
    endNs = Math.max(endNs, untilNs);
    measures = withMeasuring;
  }

  boolean isOver(long nowNs) {
    return nowNs >= endNs;
  }

  /** Asks the nodes that are due, and returns when to call again. */
  long advance(long nowNs) {
    if (nowNs < tickNs) {
      return tickNs;
    }
    tickNs = nowNs + TICK_NS;
    NodeState own = ownState.get();
    if (nowNs >= self.dueNs) {
      self.keep(own, nowNs);
      periodNs = periodFor(own);
      self.dueNs = nowNs + periodNs;
      subjects.values().removeIf(each -> nowNs - each.answeredNs > Contacts.FORGOTTEN_NS);
    }
    Map<Integer, NodeState> answering = new HashMap<>(Map.of(id, own));
    subjects.forEach(
        (node, each) -> {
          if (!each.states.isEmpty() && answers(each, nowNs)) {
            answering.put(node, each.states.getLast());
          }
        });
    answering.values().forEach(state -> findPeers(state, nowNs));
    if (measures) {
      turns.advance(answering, nowNs);
      measure.accept(turns.handTo(id));
    }
    subjects.forEach(
        (node, each) -> {
          if (nowNs >= each.dueNs || turns.isDue(node)) {
            ask(
                node,
                each,
                Ways.between(
                    id, node, answering, each.tries > 1 || !answers(each, nowNs) ? random : null),
                nowNs);
          }
        });
    return tickNs;
  }

  void take(Answer answer, long nowNs) {
    List<Integer> path = answer.inquiry().path();
    Subject subject = subjects.get(path.get(path.size() - 1));
    if (subject == null) {
      return;
    }
    boolean toLatest = answer.inquiry().number() == subject.number;
    subject.patienceNs =
        Math.min(
            periodNs,
            Math.max(
                LEAST_PATIENCE_NS, 2 * (toLatest ? nowNs - subject.askedNs : subject.patienceNs)));
    subject.copies = subject.tries <= 1 ? Math.max(1, subject.copies - 1) : subject.copies;
    subject.tries = 0;
    // A node starts to look for its neighbours when it is first asked, so it soon knows more.
    subject.dueNs = subject.askedNs + (subject.states.isEmpty() ? periodNs / TRIES : periodNs);
    if (subject.unansweredNs >= 0) {
      subject.keep(answer.state(), nowNs);
    }
    subject.unansweredNs = -1;
  }

  /** Whether every node has had the time to be found, and to answer twice. It then stays so. */
  boolean isSettled(long nowNs) {
    settled |=
        nowNs - self.foundNs >= 2 * PERIOD_NS
            && subjects.values().stream()
                .allMatch(each -> each.earlier() != null || !answers(each, nowNs));
    return settled;
  }

  Sighting own(NodeState now, long nowNs) {
    return new Sighting(id, now, self.earlier(), 0, nowNs - self.foundNs, true);
  }

  List<Sighting> sightings(long nowNs) {
    List<Sighting> sightings = new ArrayList<>();
    subjects.forEach(
        (node, each) -> {
          if (!each.states.isEmpty()) {

            sightings.add(
                new Sighting(
                    node,
                    each.states.getLast(),
                    each.earlier(),
                    nowNs - each.answeredNs,
                    nowNs - each.firstAnswerNs,
                    answers(each, nowNs)));
          }
        });
    return sightings;
  }

  private boolean answers(Subject subject, long nowNs) {
    return subject.unansweredNs < 0 || nowNs - subject.unansweredNs < SILENT_PERIODS * periodNs;
  }

  private void findPeers(NodeState state, long nowNs) {
    for (NodeState.Peer peer : state.peers()) {
      if (peer.canBeAsked() && peer.node() != id && subjects.size() < MAX_NODES) {
        subjects.computeIfAbsent(peer.node(), any -> new Subject(nowNs));
      }
    }
  }

  /** A node that no path leads to counts as asked, so that it comes to be silent too. */
  private void ask(int node, Subject subject, List<Integer> path, long nowNs) {
    subject.unansweredNs = subject.unansweredNs < 0 ? nowNs : subject.unansweredNs;
    subject.copies = Math.min(MapMessage.MAX_COPIES, subject.copies + (subject.tries > 0 ? 1 : 0));
    subject.number = ++inquiries;
    subject.askedNs = nowNs;
    boolean soon = ++subject.tries < TRIES * SILENT_PERIODS;
    subject.dueNs = nowNs + (soon ? Math.max(subject.patienceNs, periodNs / TRIES) : periodNs);
    Measuring what = measures ? turns.handTo(node) : Measuring.NOTHING;
    if (!path.isEmpty()) {
      // A turn cannot be repeated, since the next node's follows.
      send.accept(
          new Inquiry(
              subject.number,
              path,
              what == Measuring.LOSS_AND_RATE ? MapMessage.MAX_COPIES : subject.copies,
              what));
    }
  }

  /** On a slow link, the nodes are asked less often. */
  private long periodFor(NodeState own) {
    double slowest =
        Stream.concat(
                Stream.of(own),
                subjects.values().stream()
                    .map(each -> each.states.peekLast())
                    .filter(Objects::nonNull))
            .flatMap(state -> state.flows().stream())
            .filter(flow -> !flow.counts().isOver() && flow.bitsPerSecond() > 0)
            .mapToDouble(NodeState.Flow::bitsPerSecond)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    double neededNs = 1e9 * subjects.size() * BITS_TO_ASK / (SHARE_OF_LINK * slowest);
    return (long) Math.max(PERIOD_NS, Math.min(LONGEST_PERIOD_NS, neededNs));
  }
}
