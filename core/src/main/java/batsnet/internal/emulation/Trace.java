package batsnet.internal.emulation;

import batsnet.core.BadInputException;
import batsnet.internal.text.Printable;
import batsnet.internal.text.TextFile;
import java.util.BitSet;
import java.util.regex.Pattern;

/** The recorded fate of each frame on one link, played in a loop. */
final class Trace {
  private static final String SEPARATORS = " \t,;\"";

  /** Does not start like data and has a word in it, so a mistyped first frame is not a title. */
  private static final Pattern TITLE = Pattern.compile("(?![01])[^#]*\\p{L}{2}.*");

  private final BitSet lost = new BitSet();
  private int frames;

  /** Reads 1 for a frame received and 0 for a frame lost. */
  Trace(TextFile file) {
    file.forEachLine((line, number) -> addFrames(line));
    if (frames == 0) {
      throw file.refusal("no frames; write 1 for each frame received and 0 for each one lost");
    }
  }

  int frames() {
    return frames;
  }

  boolean loses(long frame) {
    return lost.get((int) (frame % frames));
  }

  double loss() {
    return (double) lost.cardinality() / frames;
  }

  /** The share of the frames lost by {@code other} that this link lost too. */
  double lossWhereLost(Trace other) {
    return other.lost.stream().mapToDouble(frame -> lost.get(frame) ? 1 : 0).average().orElse(0);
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
