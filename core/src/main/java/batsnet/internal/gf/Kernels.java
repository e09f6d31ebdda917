package batsnet.internal.gf;

import batsnet.core.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Finds the kernels that this machine runs. */
public final class Kernels {
  private static final Kernel JAVA = new JavaKernel();

  private static @Nullable Kernel best;

  private Kernels() {}

  /**
   * Returns the kernel named by the property {@code batsnet.kernel} or the variable {@code
   * BATSNET_KERNEL}, or else the fastest. Logs once if that has to be the Java one.
   */
  public static synchronized Kernel best() {
    if (best == null) {
      String forced = System.getProperty("batsnet.kernel", System.getenv("BATSNET_KERNEL"));
      best = forced == null || forced.isBlank() ? fastest() : named(forced);
    }
    return best;
  }

  /** Returns the kernel with this name, or throws {@link BadInputException}. */
  public static Kernel named(String name) {
    // Asking for Java must work even where loading the library would do harm.
    if (JAVA.name().equalsIgnoreCase(name.strip())) {
      return JAVA;
    }
    List<String> names = new ArrayList<>();
    for (Kernel kernel : available()) {
      if (kernel.name().equalsIgnoreCase(name.strip())) {
        return kernel;
      }
      names.add(kernel.name());
    }
    String reason = Native.FOUND.kernels().isEmpty() ? ", as " + Native.FOUND.whyNone() : "";
    throw new BadInputException(
        "no kernel '%s' here; this machine runs %s%s"
            .formatted(name, String.join(", ", names), reason));
  }

  /** Returns the kernels, fastest first. The Java one is always last. */
  public static List<Kernel> available() {
    List<Kernel> kernels = new ArrayList<>(Native.FOUND.kernels());
    kernels.add(JAVA);
    return kernels;
  }

  private static Kernel fastest() {
    if (Native.FOUND.kernels().isEmpty()) {
      LoggerFactory.getLogger(Kernels.class)
          .warn("Using the slower Java kernel: {}", Native.FOUND.whyNone());
    }
    return available().get(0);
  }

  /** The outcome of the one attempt to load the library, made when it is first needed. */
  private record Native(List<Kernel> kernels, String whyNone) {
    static final Native FOUND = find();

    private static Native find() {
      try {
        NativeLibrary.load(
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            Path.of(System.getProperty("java.io.tmpdir")));
        return new Native(NativeKernel.supported(), "this processor has no AVX2");
      } catch (IOException e) {
        return new Native(List.of(), String.valueOf(e.getMessage()));
      }
    }
  }
}
