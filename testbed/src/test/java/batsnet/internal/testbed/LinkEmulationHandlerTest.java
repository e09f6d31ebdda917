package batsnet.internal.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.wire.Role;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.socket.DatagramPacket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class LinkEmulationHandlerTest {
  private static final byte FROM_SOURCE = 0x10;
  private static final byte FROM_RELAY = 0x11;
  private static final LinkSettings NO_OVERHEARING = LinkSettings.independent(new PerLink(0, 0, 1));

  @Test
  void eachDatagramMeetsTheLossOfTheLinkThatItCrossed() {
    EmbeddedChannel sink = sink(NO_OVERHEARING);
    DatagramPacket overheard = datagram(FROM_SOURCE);
    DatagramPacket relayed = datagram(FROM_RELAY);

    sink.writeInbound(overheard, relayed);

    assertThat(sink.inboundMessages()).containsExactly(relayed);
    assertThat(overheard.refCnt()).isZero();
    assertThat(relayed.refCnt()).isOne();
  }

  @Test
  void delayedCopiesArriveWhenTheirTimeIsUp() {
    EmbeddedChannel sink = sink(NO_OVERHEARING.withDelay(Duration.ofSeconds(2)).withDuplicate(1));
    sink.freezeTime();
    sink.writeInbound(datagram(FROM_RELAY));

    sink.advanceTimeBy(1999, TimeUnit.MILLISECONDS);
    sink.runPendingTasks();
    assertThat(sink.inboundMessages()).isEmpty();

    sink.advanceTimeBy(1, TimeUnit.MILLISECONDS);
    sink.runPendingTasks();
    assertThat(sink.inboundMessages()).hasSize(2);
  }

  private static EmbeddedChannel sink(LinkSettings links) {
    return new EmbeddedChannel(new LinkEmulationHandler(new LinkEmulator(links, 1), Role.SINK));
  }

  private static DatagramPacket datagram(byte type) {
    byte[] bytes = {1, type, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    return new DatagramPacket(Unpooled.wrappedBuffer(bytes), new InetSocketAddress(0));
  }
}
