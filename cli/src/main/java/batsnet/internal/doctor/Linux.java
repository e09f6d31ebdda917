package batsnet.internal.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * What the operating system tells any user: /proc, /sys and the answers of {@code iw}. Whatever is
 * missing or refused is simply empty.
 */
public record Linux(Path root) {
  private static final int MAX_BYTES = 1 << 20;
  private static final int IW_SECONDS = 5;

  /** Where to look for iw. The PATH is not used, since an ordinary user's leaves out sbin. */
  private static final List<String> IW = List.of("usr/sbin/iw", "sbin/iw", "usr/bin/iw");

  Optional<String> read(String file) {
    try (InputStream in = Files.newInputStream(root.resolve(file))) {
      return Optional.of(text(in));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /** The names in a folder, sorted. */
  List<String> list(String folder) {
    try (Stream<Path> entries = Files.list(root.resolve(folder))) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    } catch (IOException e) {
      return List.of();
    }
  }

  boolean exists(String file) {
    return Files.exists(root.resolve(file));
  }

  boolean hasIw() {
    return iwPath().isPresent();
  }

  /** What {@code iw} prints, if it succeeds. */
  Optional<String> iw(String... args) {
    return iwPath().flatMap(program -> run(program, args));
  }

  private Optional<Path> iwPath() {
    return IW.stream().map(root::resolve).filter(Files::isExecutable).findFirst();
  }

  private static Optional<String> run(Path program, String... args) {
    List<String> command = new ArrayList<>(List.of(program.toString()));
    command.addAll(List.of(args));
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
      try {
        CompletableFuture.delayedExecutor(IW_SECONDS, TimeUnit.SECONDS)
            .execute(process::destroyForcibly);
        String answer = text(process.getInputStream());
        return process.waitFor() == 0 ? Optional.of(answer) : Optional.empty();
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  private static String text(InputStream in) throws IOException {
    return new String(in.readNBytes(MAX_BYTES), UTF_8).strip();
  }
}
