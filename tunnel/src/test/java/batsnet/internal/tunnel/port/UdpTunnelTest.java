package batsnet.internal.tunnel.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.StreamName;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UdpTunnelTest {
  private final EndpointKey key = EndpointKey.throwaway(new SplittableRandom(1));

  @Test
  void theHandlersOfTwoTunnelsMaySendToEachOther() {
    var sinks = new CompletableFuture<List<Tunnel>>();
    var firstReply = new CompletableFuture<byte[]>();
    var secondReply = new CompletableFuture<byte[]>();
    Phaser bothHandling = new Phaser(2);
    try (Tunnel firstSink = sink(passingTo(sinks, 1, bothHandling));
        Tunnel secondSink = sink(passingTo(sinks, 0, bothHandling));
        Tunnel first = source(firstSink, firstReply::complete);
        Tunnel second = source(secondSink, secondReply::complete)) {
      sinks.complete(List.of(firstSink, secondSink));

      first.send(new byte[] {1});
      second.send(new byte[] {2});

      assertThat(firstReply.join()).containsExactly(2);
      assertThat(secondReply.join()).containsExactly(1);
    }
  }

  @Test
  void aSinkWithNoSourceCountsWhatItIsGivenAsDropped() {
    try (Tunnel sink = sink(datagram -> {})) {
      sink.send(new byte[1]);

      assertThat(sink.status().offered()).isEqualTo(1);
      assertThat(sink.status().dropped()).isEqualTo(1);
    }
  }

  @Test
  void eachStreamHasAStatusOfItsOwn() {
    var anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    var sockets = new SocketSettings(anyPort, null, List.of(), null, null);
    List<NamedStream> streams =
        Stream.of("video", "control")
            .map(name -> NamedStream.handler(name, (from, datagram) -> {}))
            .toList();
    try (Tunnel sink = UdpTunnel.sink(sockets, key, "sink", streams, null)) {
      sink.send("control", new byte[1]);

      assertThat(sink.status("control").offered()).isEqualTo(1);
      assertThat(sink.status("video").offered()).isZero();
      assertThatThrownBy(() -> sink.status("audio")).isInstanceOf(BadInputException.class);
    }
  }

  private static LocalPort passingTo(CompletableFuture<List<Tunnel>> all, int index, Phaser both) {
    return datagram -> {
      both.arriveAndAwaitAdvance();
      all.join().get(index).send(datagram);
    };
  }

  private Tunnel sink(LocalPort handler) {
    var anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    var sockets = new SocketSettings(anyPort, null, List.of(), null, null);
    return UdpTunnel.sink(sockets, key, "sink", streamTo(handler), null);
  }

  private Tunnel source(Tunnel sink, LocalPort handler) {
    var to = List.of(sink.localAddress().orElseThrow());
    var settings = new TunnelSettings(Duration.ofSeconds(10), 1232, Transmitter.NO_CAP);
    return UdpTunnel.source(
        new SocketSettings(null, null, to, null, null), key, 1280, settings, streamTo(handler));
  }

  private static List<NamedStream> streamTo(LocalPort handler) {
    return List.of(
        NamedStream.handler(StreamName.NONE, (from, datagram) -> handler.deliver(datagram)));
  }
}
