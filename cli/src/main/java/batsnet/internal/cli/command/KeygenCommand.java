package batsnet.internal.cli.command;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import batsnet.core.BadInputException;
import batsnet.internal.cli.output.Summary;
import batsnet.internal.text.KeyFile;
import batsnet.internal.text.KeyFile.Kind;
import batsnet.internal.wire.EndpointKey;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "keygen",
    description = {
      "Make the keys for a source, a relay and a sink.",
      "Writes endpoint.key and relay.key, readable by their owner only. Never overwrites."
    },
    footer = {"", "Example:", "  batsnet keygen keys"})
public final class KeygenCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "DIR", description = "The folder for the keys; made if it is missing.")
  private Path folder;

  @Override
  public Integer call() throws IOException {
    byte[] secret = new byte[KeyFile.SECRET_BYTES];
    new SecureRandom().nextBytes(secret);
    if (!Files.isDirectory(folder)) {
      if (Files.exists(folder)) {
        throw new BadInputException(folder + ": not a folder");
      }
      Files.createDirectories(folder);
    }
    writeAllOrNone(
        new KeyFile(Kind.ENDPOINT, secret),
        new KeyFile(Kind.RELAY, EndpointKey.of(secret).relaySecret()));
    warnUnlessPrivate(file(Kind.ENDPOINT));
    var advice =
        new Summary()
            .add(file(Kind.ENDPOINT).toString(), "for the source and the sink")
            .add(file(Kind.RELAY).toString(), "for the relay, which cannot read the content");
    command.commandLine().getOut().print(advice);
    return 0;
  }

  /**
   * Warns if others can read a key. FAT, exFAT and many network file systems accept a mode without
   * keeping it.
   */
  private static void warnUnlessPrivate(Path file) throws IOException {
    String mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    if (mode.substring(3).matches(".*[rw].*")) {
      LoggerFactory.getLogger(KeygenCommand.class)
          .warn(
              "this file system cannot keep the keys private: {} has the mode {}; move them to one that can",
              file,
              mode);
    }
  }

  /** Writes all the keys or none, since one key alone would look usable but match no other. */
  private void writeAllOrNone(KeyFile... keys) throws IOException {
    List<Path> created = new ArrayList<>();
    try {
      for (KeyFile key : keys) {
        try (OutputStream out = createPrivate(file(key.kind()))) {
          created.add(file(key.kind()));
          out.write(key.format().getBytes(US_ASCII));
        }
      }
    } catch (IOException | BadInputException e) {
      for (Path file : created) {
        Files.deleteIfExists(file);
      }
      throw e;
    }
  }

  private static OutputStream createPrivate(Path file) throws IOException {
    var ownerOnly =
        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));
    try {
      return Channels.newOutputStream(
          Files.newByteChannel(file, Set.of(CREATE_NEW, WRITE, SYNC), ownerOnly));
    } catch (FileAlreadyExistsException e) {
      throw new BadInputException(file + " already exists; remove it or choose another folder");
    }
  }

  private Path file(Kind kind) {
    return folder.resolve(kind + ".key");
  }
}
