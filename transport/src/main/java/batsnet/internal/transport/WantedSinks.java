package batsnet.internal.transport;

import batsnet.internal.text.Names;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The names of the sinks that a source sends to, and what it tells the user of the others that
 * answer. With no names, every sink is wanted.
 */
public final class WantedSinks {
  private static final Logger LOG = LoggerFactory.getLogger(WantedSinks.class);

  /** How many other sinks a message lists. */
  private static final int MAX_OTHERS = 32;

  private final List<String> names;
  private final Map<String, String> namesOfOthers = new LinkedHashMap<>();
  private final Set<String> sharedNames = new HashSet<>();
  private boolean moreOthers;

  public WantedSinks(List<String> names) {
    this.names = names;
  }

  /** Whether sinks are chosen by name at all. */
  public boolean isSelective() {
    return !names.isEmpty();
  }

  public boolean includes(String name) {
    return names.isEmpty() || names.contains(name);
  }

  /** The wanted names that are not among these. */
  public List<String> missingFrom(List<String> found) {
    return names.stream().filter(name -> !found.contains(name)).toList();
  }

  /** Notes a sink that has answered and is not wanted. Messages list it as {@code description}. */
  public void noteOther(String name, String description) {
    if (namesOfOthers.size() < MAX_OTHERS) {
      namesOfOthers.put(description, name);
    }
    moreOthers |= !namesOfOthers.containsKey(description);
  }

  public boolean hasOthers() {
    return !namesOfOthers.isEmpty();
  }

  /** Warns, once for each wanted name, that two sinks have it. */
  public void warnOfNamesakes(String name) {
    if (names.contains(name) && sharedNames.add(name)) {
      LOG.warn(
          "several sinks are named '{}', and all take what is sent; give each its own --node-name",
          name);
    }
  }

  /** The names that {@link #warnOfNamesakes} has warned of. */
  public Set<String> sharedNames() {
    return Set.copyOf(sharedNames);
  }

  /** The start of a message about sinks that have not been found. */
  public static String noAnswerFrom(List<String> missing) {
    return "no answer from a sink named '" + String.join("' or '", missing) + "'";
  }

  /** The end of that message: the other sinks, and the name that was perhaps meant; or nothing. */
  public String listOthers(List<String> missing) {
    if (!hasOthers()) {
      return "";
    }
    String suggestion =
        missing.stream()
            .map(name -> Names.suggestion(name, namesOfOthers.values()))
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse("");
    return "; other sinks that answered: "
        + String.join(", ", namesOfOthers.keySet())
        + (moreOthers ? " and more" : "")
        + suggestion;
  }
}
