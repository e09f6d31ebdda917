package batsnet.internal.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArrivalLogTest {
  private final ArrivalLog log = new ArrivalLog();

  @Test
  void aBriefDescriptionListsAnArrivalThreeTimesAndTheNewestAlways() {
    List<Integer> listed = new ArrayList<>();
    for (int report = 0; report < 9; report++) {
      if (report < 5) {
        log.add(report, report);
      }
      listed.add(log.describeBriefly(1, LinkCounts.ZERO, report).latest().size());
    }

    assertThat(listed).containsExactly(1, 2, 3, 3, 3, 2, 1, 1, 1);
    assertThat(log.describe(1, LinkCounts.ZERO, 9).latest()).hasSize(5);
  }
}
