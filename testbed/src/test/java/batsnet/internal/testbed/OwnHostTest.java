package batsnet.internal.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.sink.SinkNode;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Node;
import batsnet.internal.wire.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A station that runs both a source and a sink. Sink 0 is its own, and sink 1 is the base's. */
class OwnHostTest {
  private static final InetAddress STATION = new InetSocketAddress("10.0.0.1", 0).getAddress();
  private static final int SINK_PORT = 7700;

  private final TestNetwork net =
      TestNetwork.over(TestNetwork.losing(0, 0, 0)).sinks(2).seed(1).build();
  private final Content content = net.content("f", 20_000);
  private final Set<Long> announced = new HashSet<>();
  private boolean addressesOwnSink;

  private final LocalHost station =
      new LocalHost() {
        @Override
        public void announce(long transfer) {
          announced.add(transfer);
        }

        @Override
        public boolean isAnnounced(long transfer) {
          return announced.contains(transfer);
        }

        @Override
        public boolean hasAddress(InetAddress address) {
          return address.equals(STATION);
        }

        @Override
        public boolean unicastsToOwnPort(int port) {
          return addressesOwnSink && port == SINK_PORT;
        }
      };

  /** Which end is of release 0.2.0, and so knows nothing of its host. */
  enum Old {
    NEITHER,
    SINK,
    SOURCE
  }

  @ParameterizedTest
  @EnumSource
  void aBroadcastThatOnlyTheOwnSinkHearsIsNoDelivery(Old old) {
    startRelay();
    ownSink(old);

    assertThat(net.expectFailure(source(old, 1))).startsWith("no answer from a sink");
    assertThat(net.store.created).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void theOwnSinkIsNotOneOfSeveral(Old old) {
    ownSink(old);
    net.sink(1);

    assertThat(net.expectFailure(source(old, 2))).startsWith("1 of 2 sinks confirmed");
    assertThat(net.store(1).files.get("f")).isEqualTo(content.bytes());
    assertThat(net.store.created).isZero();
  }

  @Test
  void aRelaysBroadcastDoesNotBringItBack() {
    var relay = startRelay();
    ownSink(Old.NEITHER);
    var source = source(Old.NEITHER, 1);
    source.unicastTo(relay);

    assertThat(net.expectFailure(source)).startsWith("no answer from a sink");
    assertThat(net.store.created).isZero();
  }

  @Test
  void anOldSinkThatIsFirstHeardThroughARelayIsStillLeftOut() {
    startRelay();
    var sink = ownSink(Old.SINK);
    var source = source(Old.SINK, net.content("f", 4 * TestNetwork.BLOCK_BYTES), 1);
    net.blockFor(
        TestNetwork.SECOND,
        (datagram, receiver) -> receiver == Role.SOURCE && datagram.from.equals(sink.address()));

    assertThat(net.expectFailure(source)).startsWith("no answer from a sink");
    assertThat(net.store.files).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void theOwnSinkStoresWhatIsSentToItsAddress(Old old) {
    addressesOwnSink = true;
    var sink = ownSink(old);
    var source = source(old, 1);
    source.unicastTo(sink);

    net.expectDelivery(source, content);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theOwnSinkStoresWhatARelaySendsToItsAddress(boolean sourceBroadcasts) {
    var relay = startRelay();
    relay.unicastTo(ownSink(Old.NEITHER));
    var source = source(Old.NEITHER, 1);
    if (!sourceBroadcasts) {
      source.unicastTo(relay);
    }

    net.expectDelivery(source, content);
  }

  @Test
  void theOwnSinkStoresAnotherHostsBroadcast() {
    ownSink(Old.NEITHER);
    var source = net.source(content);
    source.moveTo(new InetSocketAddress("10.0.0.2", 1));

    net.expectDelivery(source, content);
  }

  private FaultyEndpoint<?> startRelay() {
    var relay = net.relay();
    relay.moveTo(new InetSocketAddress("10.0.0.3", SINK_PORT));
    return relay;
  }

  private FaultyEndpoint<SinkNode> ownSink(Old old) {
    return atStation(old == Old.SINK, SINK_PORT, () -> net.sink(0));
  }

  private FaultyEndpoint<SourceNode> source(Old old, int sinks) {
    return source(old, content, sinks);
  }

  private FaultyEndpoint<SourceNode> source(Old old, Content input, int sinks) {
    var settings =
        new SourceSettings(
            16,
            TestNetwork.MTU,
            TestNetwork.PAYLOAD_BYTES,
            TestNetwork.RATE,
            TestNetwork.TIMEOUT,
            sinks);
    return atStation(old == Old.SOURCE, 1, () -> net.source(input, settings));
  }

  private <N extends Node> FaultyEndpoint<N> atStation(
      boolean old, int port, Supplier<FaultyEndpoint<N>> start) {
    net.network.setLocalHost(old ? LocalHost.UNSHARED : station);
    FaultyEndpoint<N> node = start.get();
    net.network.setLocalHost(LocalHost.UNSHARED);
    node.moveTo(new InetSocketAddress(STATION, port));
    return node;
  }
}
