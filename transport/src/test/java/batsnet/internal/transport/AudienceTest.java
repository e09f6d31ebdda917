package batsnet.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.Place;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;

class AudienceTest {
  private static final long STEP_NS = 50_000_000;
  private static final int STEP_PACKETS = 100;
  private static final InetSocketAddress STRONG = new InetSocketAddress(1);
  private static final InetSocketAddress MIDDLE = new InetSocketAddress(2);
  private static final InetSocketAddress WEAK = new InetSocketAddress(3);
  private static final List<InetSocketAddress> ALL = List.of(STRONG, MIDDLE, WEAK);

  private final Map<InetSocketAddress, LinkCounts> counts = new HashMap<>();
  private Audience audience = new Audience(List.of(), ALL);
  private long nowNs;

  @Test
  void theSharedCopyGoesToTheWeakestAndStaysThere() {
    assertThat(audience.copies()).containsExactly(STRONG);
    assertThat(run(1, AudienceTest::byRate)).isEqualTo(1);
    assertThat(audience.copies()).containsExactly(WEAK);
    assertThat(run(100, AudienceTest::byRate)).isZero();
  }

  @Test
  void itFollowsWhenAnotherBecomesTheWeakest() {
    run(30, AudienceTest::byRate);
    run(5, (addressee, listener) -> listener.equals(STRONG) ? 0.5 : 0.1);
    assertThat(audience.copies()).containsExactly(STRONG);
  }

  @Test
  void itReturnsFromAnAddresseeThatServedTheOthersWorse() {
    audience = new Audience(List.of(), List.of(WEAK, STRONG));
    ToDoubleBiFunction<InetSocketAddress, InetSocketAddress> loss =
        (addressee, listener) -> listener.equals(WEAK) ? 0.58 : 0.42;
    assertThat(run(10, loss)).isEqualTo(2);
    assertThat(audience.copies()).containsExactly(WEAK);
  }

  @Test
  void thoseThatOverhearNothingGetTheirOwnCopiesForAMinute() {
    run(10, (addressee, listener) -> 1);
    assertThat(audience.copies()).containsExactlyElementsOf(ALL);
    run(60, (addressee, listener) -> 0);
    assertThat(audience.copies()).hasSize(1);
  }

  @Test
  void theCopyOfANodeWithNoMonitorServesThoseThatHearItWell() {
    audience = new Audience(List.of(MIDDLE), List.of(STRONG, WEAK));
    run(5, (addressee, listener) -> listener.equals(WEAK) ? 0.7 : 0.1);
    assertThat(audience.copies()).containsExactly(MIDDLE, WEAK);
  }

  @Test
  void aRepeatedRouteKeepsWhatWasLearnt() {
    Leg leg =
        new Leg(new NodeContext(new SplittableRandom(1), null, 0).transmitter(), Place.byHand(1));
    leg.moveTo(new Place(1, 0), audience);
    run(1, AudienceTest::byRate);
    leg.moveTo(new Place(1, 0), new Audience(List.of(), ALL));
    assertThat(leg.destinations()).containsExactly(WEAK);
    leg.moveTo(new Place(1, 0), new Audience(ALL, List.of()));
    assertThat(leg.destinations()).isEqualTo(ALL);
  }

  /** The faster the addressee's rate is beside a listener's own, the more that loses. */
  private static double byRate(InetSocketAddress addressee, InetSocketAddress listener) {
    return Math.max(0.1, 0.25 + 0.25 * (listener.getPort() - addressee.getPort()));
  }

  /** Returns how often the copies have changed. One that loses all sends no reports. */
  private int run(int seconds, ToDoubleBiFunction<InetSocketAddress, InetSocketAddress> loss) {
    int changes = 0;
    for (long endNs = nowNs + seconds * 1_000_000_000L; nowNs < endNs; nowNs += STEP_NS) {
      List<InetSocketAddress> copies = audience.copies();
      for (InetSocketAddress each : ALL) {
        double share = copies.contains(each) ? 0 : loss.applyAsDouble(copies.get(0), each);
        LinkCounts total =
            counts.merge(
                each,
                new LinkCounts(STEP_PACKETS, (int) (share * STEP_PACKETS), 1),
                LinkCounts::plus);
        changes += share < 1 && audience.hear(each, total, nowNs) ? 1 : 0;
      }
    }
    return changes;
  }
}
