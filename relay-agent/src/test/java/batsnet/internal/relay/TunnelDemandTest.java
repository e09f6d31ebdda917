package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TunnelDemandTest {

  @Test
  void tunnelsTogetherAskTheMostThatAnyDoes() {
    TunnelDemand urgent = new TunnelDemand(10, 0.1, false);
    TunnelDemand crowded = new TunnelDemand(50, 0.4, true);
    assertThat(urgent.and(crowded))
        .isEqualTo(new TunnelDemand(10, 0.4, true))
        .isEqualTo(crowded.and(urgent));
    assertThat(TunnelDemand.NONE.and(urgent)).isEqualTo(urgent);
  }

  @Test
  void aTunnelThatIsNotInUseAsksNothing() {
    assertThat(TunnelDemand.NONE.and(new TunnelDemand(Long.MAX_VALUE, 0.4, true)))
        .isEqualTo(TunnelDemand.NONE);
  }
}
