package batsnet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.code.Subspace;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HopReportTest {
  @Test
  void aReportIsReadAsItWasWritten() {
    Packet packet = Samples.packet(PacketType.RELAY_HOP_REPORT);

    assertThat(HopReport.read(packet)).isEqualTo(Samples.HOP_REPORT);
    assertThat(packet.entries().rewind()).isFalse();
  }

  @Property(tries = 100, seed = "1")
  void anEntryCarriesAnySubspace(@ForAll @IntRange(min = 4, max = 32) int size, @ForAll long seed) {
    Subspace sent = subspace(size, new Random(seed).nextInt(size + 1), seed);
    Packet packet = Samples.packet(PacketType.RELAY_HOP_REPORT);
    packet.entries().begin(3, size, 1, 4);
    packet.entries().append(-2, sent.rank(), sent, true);

    Subspace read = new Subspace(size);
    assertThat(packet.isWellFormed() && packet.entries().rewind()).isTrue();
    assertThat(packet.entries().next()).isTrue();
    packet.entries().addTo(read);

    assertThat(packet.entries().batch()).isEqualTo(-2);
    assertThat(read.rank()).isEqualTo(sent.rank());
    read.addAll(sent);
    assertThat(read.rank()).isEqualTo(packet.entries().rank());
    assertThat(packet.entries().next()).isFalse();
  }

  @Test
  void entriesThatWouldOverflowTheSmallestMtuAreLeftOut() {
    Packet packet = Samples.packet(PacketType.RELAY_HOP_REPORT);
    packet.entries().begin(100, 16, 1, 4);
    assertThat(packet.entries().listsChangesSince(0xFFFD)).isTrue();
    assertThat(packet.entries().listsChangesSince(0xFFFC)).isFalse();

    for (int batch = 100; batch > 0; batch--) {
      packet.entries().append(batch, 8, subspace(16, 8, batch), true);
    }

    assertThat(packet.length() + 48).isBetween(Limits.MIN_MTU - 72, Limits.MIN_MTU);
    assertThat(packet.entries().listsChangesSince(0)).isFalse();
    assertThat(packet.isWellFormed()).isTrue();
  }

  private static Subspace subspace(int size, int rank, long seed) {
    Random random = new Random(seed);
    Subspace span = new Subspace(size);
    byte[] vector = new byte[size];
    while (span.rank() < rank) {
      random.nextBytes(vector);
      span.add(vector, 0);
    }
    return span;
  }
}
