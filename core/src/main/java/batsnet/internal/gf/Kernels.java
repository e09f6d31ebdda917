package batsnet.internal.gf;

import batsnet.core.BadInputException;
import java.util.List;

/** Finds the kernels that this machine runs. */
public final class Kernels {
  private static final List<Kernel> AVAILABLE = List.of(new JavaKernel());

  private Kernels() {}

  /** Returns the fastest kernel. */
  public static Kernel best() {
    return AVAILABLE.get(0);
  }

  /** Returns the kernel with this name, or throws {@link BadInputException}. */
  public static Kernel named(String name) {
    for (Kernel kernel : AVAILABLE) {
      if (kernel.name().equals(name)) {
        return kernel;
      }
    }
    throw new BadInputException("no kernel '" + name + "' here; this machine runs java");
  }

  /** Returns the kernels, fastest first. */
  public static List<Kernel> available() {
    return AVAILABLE;
  }
}
