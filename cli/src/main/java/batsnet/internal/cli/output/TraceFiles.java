package batsnet.internal.cli.output;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.internal.emulation.file.TraceReader;
import batsnet.internal.map.Recorder;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Printable;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a recording as the three files that {@code --traces} reads, on a thread of its own. Each
 * file gets a third of the size, and the recording ends when one is full.
 */
public final class TraceFiles implements Recorder.Tape, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TraceFiles.class);
  private static final int LINE_PACKETS = 100;

  private final Path folder;
  private final long bytesEach;
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("batsnet-record", true));

  /** What each file holds or has been promised, which also bounds what can wait to be written. */
  private final long[] bytes = new long[Link.values().length];

  private long packets;
  private boolean ended;

  /**
   * Makes the folder if need be. A recording that is already there goes on, so that a restart loses
   * nothing.
   *
   * @throws BadInputException if the folder cannot be written, or has files of those names that are
   *     no traces
   */
  public TraceFiles(Path folder, long mostBytes) {
    this.folder = folder;
    this.bytesEach = mostBytes / bytes.length;
    try {
      Files.createDirectories(folder);
      for (Link link : Link.values()) {
        bytes[link.ordinal()] = Files.exists(file(link)) ? Files.size(file(link)) : 0;
      }
      if (Arrays.stream(bytes).sum() > 0) {
        TraceReader.read(folder);
        LOG.info("adding to the recording in {}", shownFolder());
      }
      for (Link link : Link.values()) {
        append(link, "");
      }
    } catch (IOException e) {
      String reason =
          e instanceof FileAlreadyExistsException ? "not a folder" : FileErrors.reason(e);
      throw new BadInputException("cannot record in " + shownFolder() + ": " + reason);
    }
  }

  @Override
  public void addFromPrevious(BitSet atRelay, BitSet atNextHop, int count) {
    add(Map.of(Link.SR, atRelay, Link.SD, atNextHop), count);
  }

  @Override
  public void addFromRelay(BitSet atNextHop, int count) {
    add(Map.of(Link.RD, atNextHop), count);
  }

  /** Waits for what has yet to be written. */
  @Override
  public void close() {
    synchronized (this) {
      ended = true;
      if (packets > 0) {
        LOG.info("recorded the fate of {} packets in {}", packets, shownFolder());
      } else {
        LOG.warn(
            "recorded nothing: that takes a flow, a next node of release 0.3.0 or later, and room in --record-size");
      }
    }
    writer.shutdown();
    try {
      writer.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** The links of one broadcast get as many packets each, so that their files stay in step. */
  private synchronized void add(Map<Link, BitSet> received, int count) {
    if (ended) {
      return;
    }
    long room =
        received.keySet().stream()
            .mapToLong(link -> bytesEach - bytes[link.ordinal()])
            .min()
            .orElseThrow();
    int fitting =
        (int) Math.max(0, Math.min(count, (room - 1) * LINE_PACKETS / (LINE_PACKETS + 1)));
    received.forEach(
        (link, fates) -> {
          String text = lines(fates, fitting);
          bytes[link.ordinal()] += text.length();
          writer.execute(() -> write(link, text));
        });
    packets += fitting;
    if (fitting < count) {
      ended = true;
      LOG.warn("the recording has reached --record-size, and ends here");
    }
  }

  private static String lines(BitSet received, int count) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      text.append(received.get(i) ? '1' : '0');
      if (i % LINE_PACKETS == LINE_PACKETS - 1 || i == count - 1) {
        text.append('\n');
      }
    }
    return text.toString();
  }

  /** A disk that fails ends the recording, and not the relay. */
  private void write(Link link, String text) {
    try {
      append(link, text);
    } catch (IOException e) {
      synchronized (this) {
        if (!ended) {
          LOG.warn(
              "the recording ends here: {}: {}",
              Printable.of(file(link).toString()),
              FileErrors.reason(e));
        }
        ended = true;
      }
    }
  }

  private void append(Link link, String text) throws IOException {
    Files.writeString(file(link), text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  private Path file(Link link) {
    return folder.resolve(link + ".txt");
  }

  private String shownFolder() {
    return Printable.of(folder.toString());
  }
}
