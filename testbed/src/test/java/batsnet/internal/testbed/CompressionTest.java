package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceSettings;
import batsnet.relay.RelaySettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompressionTest {
  private static final SourceSettings SLOW =
      TestNetwork.sending(16, TestSource.PAYLOAD_BYTES, MBIT);

  private final TestNetwork net = TestNetwork.over(PAPER).sinks(2).build();
  private final Content log = log(3_000_000);

  @BeforeEach
  void startRelay() {
    net.relay(RelaySettings.atRate(MBIT));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLogTakesAboutAsLongAsItsGzip(boolean piped) throws IOException {
    net.sink();
    var zipped = new ByteArrayOutputStream();
    try (var gzip =
        new GZIPOutputStream(zipped) {
          {
            def.setLevel(1);
          }
        }) {
      gzip.write(log.bytes());
    }
    var baseline = new Content("log.gz", zipped.toByteArray());
    net.expectDelivery(net.source(baseline, SLOW.uncompressed()), baseline);
    long baselineNs = net.network.nowNs();

    net.expectDelivery(net.source(piped ? log.piped() : log, SLOW), log);
    assertThat((double) net.network.nowNs() - baselineNs).isLessThan(1.15 * baselineNs);
  }

  @Test
  void nothingIsCompressedOnRequest() {
    net.sink();
    Content small = log(100_000);
    var source = net.source(small, SLOW.uncompressed());
    net.expectDelivery(source, small);
    assertThat(source.node().packetsSent()).isGreaterThan(small.size() / SLOW.payloadBytes());
  }

  @ParameterizedTest
  @CsvSource({"false, 0", "true, 0", "true, 100", "false, 100"})
  void anEarlierSinkBesideACurrentOneGetsNothingCompressed(boolean piped, int lateMs) {
    net.sink();
    net.network.after(
        lateMs * MS,
        () ->
            net.startAt(
                net.topology.sinkSite(1),
                context ->
                    new EarlierSink(
                        new SinkNode(
                            net.store(1),
                            new SinkSettings(false, TestNetwork.TIMEOUT, false, "old"),
                            new SinkObserver() {},
                            net.key,
                            TestNetwork.CODEC,
                            context),
                        net.key)));
    Content small = log(300_000);
    var source =
        net.source(
            piped ? small.piped() : small,
            new SourceSettings(
                16, TestNetwork.MTU, SLOW.payloadBytes(), MBIT, TestNetwork.TIMEOUT, 2));
    net.expectDelivery(source, small);

    assertThat(net.store(1).files.get("log")).isEqualTo(small.bytes());
    // Expanded content comes in pieces, and a plain block as one.
    assertThat(net.store(1).largestAppend).isGreaterThan(256 << 10);
  }

  private Content log(int bytes) {
    var text = new StringBuilder();
    for (long ms = 0; text.length() < bytes; ms += net.random.nextInt(500)) {
      text.append(Instant.ofEpochMilli(ms))
          .append(" INFO sensor ")
          .append(net.random.nextInt(8))
          .append(" reads ")
          .append(net.random.nextInt(4000))
          .append(" mV\n");
    }
    return new Content("log", text.toString().getBytes(US_ASCII));
  }
}
