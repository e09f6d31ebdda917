package batsnet.internal.gf;

import batsnet.core.BadInputException;
import batsnet.internal.jni.NativeLibrary;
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
      best = NativeLibrary.chosenKernel().map(Kernels::named).orElseGet(Kernels::fastest);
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
    String reason = Native.KERNELS.isEmpty() ? ", as " + whyNoNativeKernel() : "";
    throw new BadInputException(
        "no kernel '%s' here; this machine runs %s%s"
            .formatted(name, String.join(", ", names), reason));
  }

  /** Returns the kernels, fastest first. The Java one is always last. */
  public static List<Kernel> available() {
    List<Kernel> kernels = new ArrayList<>(Native.KERNELS);
    kernels.add(JAVA);
    return kernels;
  }

  private static Kernel fastest() {
    if (Native.KERNELS.isEmpty()) {
      LoggerFactory.getLogger(Kernels.class)
          .warn("Using the slower Java kernel: {}", whyNoNativeKernel());
    }
    return available().get(0);
  }

  /** Loads the library when it is first needed. */
  private static final class Native {
    static final List<Kernel> KERNELS =
        NativeLibrary.whyMissing().isEmpty() ? NativeKernel.supported() : List.of();
  }

  private static String whyNoNativeKernel() {
    return NativeLibrary.whyMissing().orElse("this processor has no AVX2");
  }
}
