package batsnet.internal.tunnel.end;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.NodeName;
import java.util.List;
import org.junit.jupiter.api.Test;

class SinkRosterTest {
  private static final long DEADLINE_NS = 100;

  private final SinkRoster roster = new SinkRoster(List.of("base", "depot"), DEADLINE_NS);

  @Test
  void aMissingNameIsToldOnceAnySinkHasAnsweredAndUntilItJoins() {
    assertThat(roster.isIncomplete()).isFalse();
    assertThat(roster.accepts("depot1")).isFalse();
    assertThat(roster.accepts(NodeName.NONE)).isFalse();
    roster.joined("base", 1, 0);

    assertThat(roster.isIncomplete()).isTrue();
    assertThat(roster.describeMissing())
        .isEqualTo(
            "no answer from a sink named 'depot'; other sinks that answered: depot1,"
                + " a nameless one of release 0.2.0; did you mean 'depot1'?");
    roster.joined("depot", 2, 0);
    assertThat(roster.isIncomplete()).isFalse();
  }

  @Test
  void theLastNewsOfASinkThatHasRestartedMakesNoNamesake() {
    roster.joined("base", 1, 0);
    roster.joined("base", 2, 1000);
    roster.delivers("base", 1, 1000 + DEADLINE_NS);
    roster.delivers("base", 2, 5000);
    assertThat(roster.sharedNames()).isEmpty();

    roster.delivers("base", 1, 5000);
    assertThat(roster.sharedNames()).containsExactly("base");
  }
}
