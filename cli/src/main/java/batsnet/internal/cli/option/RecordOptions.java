package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.cli.output.TraceFiles;
import batsnet.internal.emulation.file.TraceReader;
import batsnet.internal.map.Mapped;
import batsnet.internal.text.Units;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The options of a command that can record a relay's losses. */
public final class RecordOptions {
  private static final long LEAST_BYTES = 3000;

  @Option(
      names = "--record",
      paramLabel = "DIR",
      description =
          "Record the fate of each packet on the relay's three links, for --traces to replay.")
  private @Nullable Path folder;

  @Option(
      names = "--record-size",
      paramLabel = "BYTES",
      defaultValue = "3MB",
      converter = RecordSize.class,
      description =
          "End the recording at this size, 3kB to 24MB; a packet takes a byte on each link (${DEFAULT-VALUE}).")
  private long bytes;

  static final class RecordSize implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      long size = Units.bytes(text);
      if (size < LEAST_BYTES || size > 3L * TraceReader.MAX_BYTES) {
        throw new BadInputException("a recording's size must be from 3kB to 24MB");
      }
      return size;
    }
  }

  /** Does {@code work}, and meanwhile records the relay if that was asked for. */
  public <T> T during(Mapped relay, Supplier<T> work) {
    if (folder == null) {
      return work.get();
    }
    try (TraceFiles files = new TraceFiles(folder, bytes)) {
      relay.askMapper(
          mapper -> {
            mapper.record(files);
            return true;
          });
      return work.get();
    }
  }
}
