package batsnet.internal.wire;

import java.util.List;

/**
 * Where an entry is within a tree: its names from the top down, with slashes between them. Paths
 * sort name by name, so a folder comes just before all that it holds.
 */
public record TreePath(String text) implements Comparable<TreePath> {
  /** The folder that holds the top of a tree. It sorts before every entry. */
  public static final TreePath ROOT = new TreePath("");

  public TreePath resolve(String name) {
    return new TreePath(text.isEmpty() ? name : text + "/" + name);
  }

  public List<String> names() {
    return List.of(text.split("/", -1));
  }

  /** Whether this is a folder that has {@code other} in it, at any depth. */
  public boolean holds(TreePath other) {
    return text.isEmpty()
        || (other.text.startsWith(text) && other.text.startsWith("/", text.length()));
  }

  @Override
  public int compareTo(TreePath other) {
    return text.replace('/', '\0').compareTo(other.text.replace('/', '\0'));
  }
}
