package batsnet.internal.cli.option;

import batsnet.internal.wire.Limits;
import picocli.CommandLine.Option;

/** The options that shape the code's batches and packets. */
public final class CodeOptions {
  @Option(
      names = "--batch-size",
      paramLabel = "M",
      defaultValue = "16",
      converter = BatchSize.class,
      description = "Packets per batch, 4 to 64 (${DEFAULT-VALUE}).")
  private int batchSize;

  @Option(
      names = "--mtu",
      paramLabel = "BYTES",
      defaultValue = "1280",
      converter = Mtu.class,
      description = "Size of each IP packet, 576 to 9000 (${DEFAULT-VALUE}).")
  private int mtu;

  public int batchSize() {
    return batchSize;
  }

  public int mtu() {
    return mtu;
  }

  public static final class BatchSize extends Converters.Between {
    BatchSize() {
      super(Limits.MIN_BATCH_SIZE, Limits.MAX_BATCH_SIZE);
    }
  }

  static final class Mtu extends Converters.Between {
    Mtu() {
      super(Limits.MIN_MTU, Limits.MAX_MTU);
    }
  }
}
