package batsnet.internal.gf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

class KernelsTest {
  @Test
  @EnabledIfSystemProperty(named = "batsnet.expectKernel", matches = ".+")
  void choosesTheKernelThatTheBuildExpects() {
    assertThat(Kernels.best().name()).isEqualTo(System.getProperty("batsnet.expectKernel"));
  }

  @Test
  void findsEachKernelByNameInAnyCase() {
    for (Kernel kernel : Kernels.available()) {
      assertThat(Kernels.named(kernel.name().toUpperCase(Locale.ROOT))).isSameAs(kernel);
    }
  }

  @Test
  void answersAnUnknownNameWithTheChoices() {
    assertThatThrownBy(() -> Kernels.named("mmx"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("'mmx'", Kernels.available().get(0).name(), "java");
  }
}
