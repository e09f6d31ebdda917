package batsnet.internal.sink.folder;

import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Prefix;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How far a transfer has come, as kept on disk beside its data.
 *
 * <pre>
 * batsnet-partial v1
 * synced BYTES SHA-256
 * stored FILES BYTES CHECKSUM [SUBFOLDER]    once the content is whole, and then
 * NAME[/MODE]                                a line for each name that it gets
 * </pre>
 *
 * @param synced the content that has reached the disk
 * @param stored what the whole content is stored as, or is about to be
 * @param checksum of a stored tree; see {@link StoredContent}
 * @param modes those that are set only once the names are given, by the place of the name
 * @param subfolder where the names are given; empty for the sink's folder itself
 */
record ResumeRecord(
    Prefix synced,
    @Nullable Stored stored,
    long checksum,
    Map<Integer, Integer> modes,
    String subfolder) {
  private static final String HEADING = "batsnet-partial v1";
  private static final Pattern SYNCED = Pattern.compile("synced (\\d{1,18}) ([0-9a-f]{64})?");
  private static final Pattern STORED =
      Pattern.compile("stored (\\d{1,18}) (\\d{1,18}) ([0-9a-f]{16})(?: (.+))?");
  private static final Pattern WITH_MODE = Pattern.compile("([^/]*)/([0-7]{1,3})");

  /** A record of content that is not whole yet. */
  ResumeRecord(Prefix synced) {
    this(synced, null, StoredContent.NO_CHECKSUM, Map.of(), "");
  }

  /** The folder in which the names are given. */
  Path folder(Path out) {
    return out.resolve(Utf8Paths.exact(subfolder));
  }

  /** What is stored, by paths from the sink's folder. */
  Stored fromTop(Stored named) {
    return subfolder.isEmpty()
        ? named
        : new Stored(
            named.names().stream().map(name -> subfolder + "/" + name).toList(),
            named.files(),
            named.bytes());
  }

  /** Empty if it is damaged or of another version: the transfer then starts afresh. */
  static Optional<ResumeRecord> parse(byte[] bytes) {
    List<String> lines = List.of(Utf8Paths.name(bytes, 0, bytes.length).split("\n", -1));
    int end = lines.size() - 1;
    if (end < 2 || !lines.get(0).equals(HEADING) || !lines.get(end).isEmpty()) {
      return Optional.empty();
    }
    Matcher synced = SYNCED.matcher(lines.get(1));
    if (!synced.matches()) {
      return Optional.empty();
    }
    String hash = synced.group(2);
    var prefix = new Prefix(Long.parseLong(synced.group(1)), hash == null ? "" : hash);
    if (end == 2) {
      return Optional.of(new ResumeRecord(prefix));
    }
    Matcher stored = STORED.matcher(lines.get(2));
    List<String> names = new ArrayList<>();
    Map<Integer, Integer> modes = new HashMap<>();
    for (String line : lines.subList(3, end)) {
      Matcher withMode = WITH_MODE.matcher(line);
      if (withMode.matches()) {
        modes.put(names.size(), Integer.parseInt(withMode.group(2), 8));
      }
      names.add(withMode.matches() ? withMode.group(1) : line);
    }
    if (!stored.matches() || !names.stream().allMatch(FileName::isSafe)) {
      return Optional.empty();
    }
    String subfolder = Objects.requireNonNullElse(stored.group(4), "");
    if (!subfolder.isEmpty() && !FileName.isSafe(subfolder)) {
      return Optional.empty();
    }
    long files = Long.parseLong(stored.group(1));
    return Optional.of(
        new ResumeRecord(
            prefix,
            new Stored(names, files, Long.parseLong(stored.group(2))),
            HexFormat.fromHexDigitsToLong(stored.group(3)),
            modes,
            subfolder));
  }

  byte[] format() {
    List<String> lines = new ArrayList<>(List.of(HEADING));
    lines.add("synced " + synced.bytes() + " " + synced.sha256());
    if (stored != null) {
      lines.add(
          "stored "
              + stored.files()
              + " "
              + stored.bytes()
              + " "
              + HexFormat.of().toHexDigits(checksum)
              + (subfolder.isEmpty() ? "" : " " + subfolder));
      for (int place = 0; place < stored.names().size(); place++) {
        Integer mode = modes.get(place);
        lines.add(
            stored.names().get(place) + (mode == null ? "" : "/" + Integer.toOctalString(mode)));
      }
    }
    return Utf8Paths.bytes(String.join("\n", lines) + "\n");
  }
}
