package batsnet.internal.cli.option;

import batsnet.internal.wire.Limits;
import picocli.CommandLine.Option;

/** The number of packets in a batch. */
public final class BatchSizeOption {
  @Option(
      names = "--batch-size",
      paramLabel = "M",
      defaultValue = "16",
      converter = BatchSize.class,
      description = "Packets per batch, 4 to 64 (${DEFAULT-VALUE}).")
  private int packets;

  public int value() {
    return packets;
  }

  /** Reads a batch size. */
  public static final class BatchSize extends Converters.Between {
    BatchSize() {
      super(Limits.MIN_BATCH_SIZE, Limits.MAX_BATCH_SIZE);
    }
  }
}
