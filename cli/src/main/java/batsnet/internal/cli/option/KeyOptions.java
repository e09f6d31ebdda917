package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.text.KeyFile;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.Role;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** A node's key, or the user's word that it should run without one. */
public final class KeyOptions {
  @Option(names = "--key", paramLabel = "FILE", description = "A key file from 'batsnet keygen'.")
  private @Nullable Path file;

  @Option(
      names = "--insecure",
      description = "Run without a key: anyone in range can read, forge and send.")
  private boolean insecure;

  /** The key of a relay. */
  public HopKey hopKey() {
    KeyFile key = file().map(KeyFile::read).orElse(null);
    if (key != null && key.kind() != KeyFile.Kind.RELAY) {
      warn(file + " can also read the content; a relay needs only relay.key");
    }
    return key == null ? EndpointKey.insecure().hopKey() : HopKey.of(key);
  }

  /** The same for a command that any host may run, with whichever key it has. */
  public HopKey anyHopKey() {
    return file()
        .map(KeyFile::read)
        .map(HopKey::of)
        .orElseGet(() -> EndpointKey.insecure().hopKey());
  }

  /** The key file, or nothing after a warning if the user has chosen to do without. */
  public Optional<Path> file() {
    refuseBoth();
    if (file == null && !insecure) {
      throw missing();
    }
    if (file == null) {
      warn("running without a key: anyone in range can read, forge and send");
    }
    return Optional.ofNullable(file);
  }

  /** See {@link Settings.Checkable#check}. A relay can use either kind of key. */
  public void check(Role role, Consumer<BadInputException> unready) {
    refuseBoth();
    if (file == null) {
      if (!insecure) {
        unready.accept(missing());
      }
      return;
    }
    KeyFile.Kind kind;
    try {
      kind = KeyFile.read(file).kind();
    } catch (BadInputException e) {
      unready.accept(e);
      return;
    }
    if (role != Role.RELAY && kind == KeyFile.Kind.RELAY) {
      // This throws the same message that a real start would.
      EndpointKey.read(file);
    }
  }

  private void refuseBoth() {
    if (file != null && insecure) {
      throw new BadInputException("--key and --insecure contradict each other; give only one");
    }
  }

  private static BadInputException missing() {
    return new BadInputException(
        "missing --key FILE; make one with 'batsnet keygen DIR', or give --insecure");
  }

  private static void warn(String message) {
    LoggerFactory.getLogger(KeyOptions.class).warn(message);
  }
}
