package batsnet.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WantedSinksTest {
  private final WantedSinks wanted = new WantedSinks(List.of("base"));

  @Test
  void aSinkThatAnswersAgainIsListedOnce() {
    wanted.noteOther("mast", "mast at 192.0.2.1");
    wanted.noteOther("mast", "mast at 192.0.2.1");
    assertThat(wanted.listOthers(List.of("base")))
        .isEqualTo("; other sinks that answered: mast at 192.0.2.1");
  }

  @Test
  void theListOfOthersIsBounded() {
    IntStream.range(0, 1000).forEach(i -> wanted.noteOther("n" + i, "n" + i));
    assertThat(wanted.listOthers(List.of("base"))).endsWith(", n30, n31 and more");
  }

  @Test
  void onlyAWantedNameIsWarnedOf() {
    wanted.warnOfNamesakes("raspberrypi");
    wanted.warnOfNamesakes("base");
    assertThat(wanted.sharedNames()).containsExactly("base");
  }
}
