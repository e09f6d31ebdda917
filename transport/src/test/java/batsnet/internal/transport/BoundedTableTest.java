package batsnet.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BoundedTableTest {
  private static final long SECOND = 1_000_000_000;

  private final List<String> removed = new ArrayList<>();
  private final BoundedTable<String> roster =
      new BoundedTable<>(3, name -> !name.equals("busy"), removed::add);

  @BeforeEach
  void fill() {
    roster.add(1, "busy", 0);
    roster.add(2, "quiet", 1);
    roster.add(3, "recent", 2);
  }

  @Test
  void aFloodOfNewIdentifiersEvictsNobody() {
    for (long id = 10; id < 10_000; id++) {
      assertThat(roster.makeRoomFor(id, SECOND)).isFalse();
    }
    assertThat(removed).isEmpty();
  }

  @Test
  void aSecondKnockEvictsTheQuietestThatMayGo() {
    assertThat(roster.makeRoomFor(9, SECOND)).isFalse();
    assertThat(roster.makeRoomFor(9, SECOND)).isTrue();
    assertThat(removed).containsExactly("quiet");
    assertThat(roster.hear(2, SECOND)).isNull();
    assertThat(roster.hear(3, SECOND)).isEqualTo("recent");
  }

  @Test
  void placesChangeHandsAtABoundedRate() {
    roster.makeRoomFor(8, SECOND);
    roster.makeRoomFor(9, SECOND);
    assertThat(roster.makeRoomFor(8, SECOND)).isTrue();
    roster.add(8, "new", SECOND);
    assertThat(roster.makeRoomFor(9, SECOND)).isFalse();
    assertThat(roster.makeRoomFor(9, 2 * SECOND)).isTrue();
  }

  @Test
  void aLongForgottenMemberGivesWayAtOnce() {
    roster.hear(2, 59 * SECOND);
    assertThat(roster.makeRoomFor(9, 60 * SECOND)).isTrue();
    assertThat(removed).containsExactly("recent");
  }
}
