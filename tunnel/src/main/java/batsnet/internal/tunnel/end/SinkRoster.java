package batsnet.internal.tunnel.end;

import batsnet.internal.transport.WantedSinks;
import batsnet.internal.wire.NodeName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which sinks a tunnel's source lets in, and which of the wanted names have joined. */
final class SinkRoster {
  /** The latest sink to join under a name. */
  private record Joined(long wayBack, long atNs) {}

  private final Map<String, Joined> joinedByName = new HashMap<>();
  private final WantedSinks wanted;
  private final int nameCount;
  private final long deadlineNs;

  SinkRoster(List<String> names, long deadlineNs) {
    this.wanted = new WantedSinks(names);
    this.nameCount = names.size();
    this.deadlineNs = deadlineNs;
  }

  /**
   * Whether a sink of this name may join. One that may not is noted for {@link #describeMissing}.
   */
  boolean accepts(String name) {
    if (!wanted.includes(name)) {
      wanted.noteOther(name, name.equals(NodeName.NONE) ? "a nameless one of release 0.2.0" : name);
    }
    return wanted.includes(name);
  }

  void joined(String name, long wayBack, long nowNs) {
    if (wanted.isSelective()) {
      joinedByName.put(name, new Joined(wayBack, nowNs));
    }
  }

  /**
   * Notes that a sink delivers. If another has joined under its name since, the two are namesakes
   * and not one sink that has restarted, unless this news may have been on its way since before.
   */
  void delivers(String name, long wayBack, long nowNs) {
    Joined latest = joinedByName.get(name);
    if (latest != null && latest.wayBack != wayBack && nowNs - latest.atNs > deadlineNs) {
      wanted.warnOfNamesakes(name);
    }
  }

  Set<String> sharedNames() {
    return wanted.sharedNames();
  }

  /** Whether some sink has answered, wanted or not, and yet a wanted name has never joined. */
  boolean isIncomplete() {
    return (wanted.hasOthers() || !joinedByName.isEmpty()) && joinedByName.size() < nameCount;
  }

  /** What to tell the user of those names. */
  String describeMissing() {
    List<String> names = wanted.missingFrom(List.copyOf(joinedByName.keySet()));
    return WantedSinks.noAnswerFrom(names) + wanted.listOthers(names);
  }
}
