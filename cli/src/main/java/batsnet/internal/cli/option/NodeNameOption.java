package batsnet.internal.cli.option;

import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Role;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The name of a source or a relay. A sink's option has a second spelling. */
public final class NodeNameOption {
  /** The option's help, for every role. */
  public static final String DESCRIPTION = "What other nodes call this one (the host's name).";

  @Option(
      names = "--node-name",
      paramLabel = "NAME",
      converter = Converters.Name.class,
      description = DESCRIPTION)
  private @Nullable String name;

  /** The name that was given, or else the host's. */
  public String value(Role role) {
    return name != null ? name : NodeName.ofHost(role);
  }
}
