package batsnet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FlowIdTest {
  @ParameterizedTest
  @ValueSource(longs = {0, -1, 0x1234_5678_9ABC_DEF0L, 0xFEDC_BA98_7654_3210L})
  void theStreamsOfASourceAndItsPathCheckAreOneFamily(long source) {
    List<Long> streams =
        IntStream.range(0, Limits.MAX_STREAMS).mapToObj(i -> FlowId.ofStream(source, i)).toList();

    assertThat(streams).doesNotHaveDuplicates().startsWith(source);
    assertThat(streams).allMatch(id -> FlowId.family(id) == FlowId.family(~source));
    assertThat(FlowId.family(source + 2)).isNotEqualTo(FlowId.family(source));
  }
}
