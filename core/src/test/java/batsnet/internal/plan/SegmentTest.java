package batsnet.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Objective;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SegmentTest {
  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void holdsJustThePointsOfASweepThatTakeItsBatches(long seed) {
    var model = new Model(Problems.random(seed, Objective.TIME));
    double most = model.recoding().usefulTAvg();
    for (int i = 0; i < 50; i++) {
      OperatingPoint point = model.at(most * i / 50);
      Segment segment = Segment.of(model, point.batches());

      assertThat(point.tAvg()).isBetween(segment.left(), segment.right());
      assertThat(model.at(segment.left()).batches()).isEqualTo(point.batches());
      assertThat(model.at(segment.right()).batches()).isEqualTo(point.batches());
    }
  }
}
