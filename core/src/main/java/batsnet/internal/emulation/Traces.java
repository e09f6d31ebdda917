package batsnet.internal.emulation;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.plan.Channel;
import batsnet.internal.text.Printable;
import batsnet.internal.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Losses recorded on real radios. The sr and sd traces describe the same broadcast frames. */
public final class Traces implements LossPattern {
  private static final int MAX_BYTES = 8_000_000;

  private final List<Trace> traces;
  private final PerLink loss;

  /** Independent links with the same cut-set bound: sr's loss counts only where sd loses too. */
  private final PerLink equivalentLoss;

  private Traces(Function<Link, TextFile> fileOf) {
    List<TextFile> files = Arrays.stream(Link.values()).map(fileOf).toList();
    traces = files.stream().map(Trace::new).toList();
    Trace sr = trace(Link.SR);
    Trace sd = trace(Link.SD);
    if (sr.frames() != sd.frames()) {
      throw files
          .get(Link.SD.ordinal())
          .refusal(
              sd.frames()
                  + " frames, but sr.txt has "
                  + sr.frames()
                  + "; both must describe the same broadcasts");
    }
    loss = PerLink.of(link -> trace(link).loss());
    equivalentLoss = new PerLink(sr.lossWhereLost(sd), loss.rd(), loss.sd());
  }

  /** Reads sr.txt, rd.txt and sd.txt from a folder. */
  public static Traces read(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          Printable.of(folder.toString())
              + (Files.exists(folder) ? ": not a folder" : ": no such folder")
              + "; traces are a folder with sr.txt, rd.txt and sd.txt");
    }
    return new Traces(link -> TextFile.read(fileIn(folder, link), MAX_BYTES));
  }

  /** As {@link #read}, from a folder's name and the content of its three files. */
  public static Traces parse(String folder, Function<Link, byte[]> content) {
    return new Traces(
        link -> TextFile.decode(folder + "/" + link + ".txt", content.apply(link), MAX_BYTES));
  }

  @Override
  public PerLink lossAt(long elapsedNs) {
    return loss;
  }

  @Override
  public double capacity(long elapsedNs, double omega) {
    return Channel.independent(equivalentLoss, omega).capacity();
  }

  @Override
  public void checkBurst(double burst) {
    throw new BadInputException("a burst length cannot be set for traces, which have their own");
  }

  boolean loses(Link link, long frame) {
    return trace(link).loses(frame);
  }

  private Trace trace(Link link) {
    return traces.get(link.ordinal());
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
}
