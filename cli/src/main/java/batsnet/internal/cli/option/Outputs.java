package batsnet.internal.cli.option;

import batsnet.internal.tunnel.port.StreamSettings;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where {@code receive} puts what it gets.
 *
 * @param files a folder or standard output; null if it takes only streams
 */
public record Outputs(@Nullable Operand files, List<StreamSettings> streams) {
  /** Of two for files, or for one stream, the last counts and {@code warnings} is told. */
  public static Outputs of(List<Operand> given, Consumer<String> warnings) {
    Operand files = null;
    Map<String, StreamSettings> streams = new LinkedHashMap<>();
    for (Operand each : given) {
      if (each instanceof Operand.Stream stream) {
        String name = stream.settings().name();
        if (streams.put(name, stream.settings()) != null) {
          warnings.accept(
              "--out takes one value for "
                  + StreamName.describe(name)
                  + "; using the last that was given");
        }
      } else {
        if (files != null) {
          warnings.accept("--out takes one value for files; using the last that was given");
        }
        files = each;
      }
    }
    List<StreamSettings> all = List.copyOf(streams.values());
    return new Outputs(files, all.isEmpty() ? all : StreamSettings.check(all, Role.SINK));
  }
}
