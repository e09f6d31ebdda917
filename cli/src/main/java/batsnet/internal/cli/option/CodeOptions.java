package batsnet.internal.cli.option;

import batsnet.internal.wire.Limits;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that shape the code's batches and packets. */
public final class CodeOptions {
  @Mixin private BatchSizeOption batchSize;

  @Option(
      names = "--mtu",
      paramLabel = "BYTES",
      defaultValue = "1280",
      converter = Mtu.class,
      description = "Size of each IP packet, 576 to 9000 (${DEFAULT-VALUE}).")
  private int mtu;

  public int batchSize() {
    return batchSize.value();
  }

  public int mtu() {
    return mtu;
  }

  /** Reads an MTU. */
  public static final class Mtu extends Converters.Between {
    Mtu() {
      super(Limits.MIN_MTU, Limits.MAX_MTU);
    }
  }
}
