package batsnet.internal.emulation.file;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.internal.emulation.Trace;
import batsnet.internal.emulation.Traces;
import batsnet.internal.text.Printable;
import batsnet.internal.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a file for each link, with 1 for a frame received and 0 for a frame lost. */
public final class TraceReader {
  /** The size of each file. */
  public static final int MAX_BYTES = 8_000_000;

  private static final String SEPARATORS = " \t,;\"";

  /**
   * Matches a title: a line that has a word and does not start with 0 or 1. So a mistyped first
   * frame is not taken for one.
   */
  private static final Pattern TITLE = Pattern.compile("(?![01])[^#]*\\p{L}{2}.*");

  private final BitSet lost = new BitSet();
  private int frames;

  private TraceReader() {}

  /** Reads sr.txt, rd.txt and sd.txt from a folder. */
  public static Traces read(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          Printable.of(folder.toString())
              + (Files.exists(folder) ? ": not a folder" : ": no such folder")
              + "; traces are a folder with sr.txt, rd.txt and sd.txt");
    }
    return readAll(link -> TextFile.read(fileIn(folder, link), MAX_BYTES));
  }

  /** As {@link #read}, from a folder's name and the content of its three files. */
  public static Traces parse(String folder, Function<Link, byte[]> content) {
    return readAll(
        link -> TextFile.decode(folder + "/" + link + ".txt", content.apply(link), MAX_BYTES));
  }

  private static Traces readAll(Function<Link, TextFile> fileOf) {
    List<TextFile> files = Arrays.stream(Link.values()).map(fileOf).toList();
    List<Trace> traces = files.stream().map(file -> new TraceReader().readFrames(file)).toList();
    Trace sr = traces.get(Link.SR.ordinal());
    Trace sd = traces.get(Link.SD.ordinal());
    if (sr.frames() != sd.frames()) {
      String cause = " frames, but sr.txt has " + sr.frames();
      throw files
          .get(Link.SD.ordinal())
          .refusal(sd.frames() + cause + "; both must describe the same broadcasts");
    }
    return new Traces(sr, traces.get(Link.RD.ordinal()), sd);
  }

  /** A folder that has been on Windows or a FAT card may spell the names in capitals. */
  private static Path fileIn(Path folder, Link link) {
    String name = link + ".txt";
    return Stream.of(name, link.name() + ".txt", name.toUpperCase(Locale.ROOT))
        .map(folder::resolve)
        .filter(Files::exists)
        .findFirst()
        .orElse(folder.resolve(name));
  }

  private Trace readFrames(TextFile file) {
    file.forEachLine((line, number) -> addFrames(line));
    if (frames == 0) {
      throw file.refusal("no frames; write 1 for each frame received and 0 for each one lost");
    }
    return new Trace(lost, frames);
  }

  private void addFrames(String line) {
    if (frames == 0 && TITLE.matcher(line).matches()) {
      return;
    }
    for (int index = 0; index < line.length() && line.charAt(index) != '#'; index++) {
      int symbol = line.codePointAt(index);
      if (symbol == '0' || symbol == '1') {
        lost.set(frames++, symbol == '0');
      } else if (SEPARATORS.indexOf(symbol) < 0) {
        throw new BadInputException(
            Printable.quoted(Character.toString(symbol)) + " is neither 1 (received) nor 0 (lost)");
      }
    }
  }
}
