package batsnet.internal.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.sink.Progress;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReceiveLogTest {
  @Test
  void aTransferIsToldAtItsStartWhenItsNameIsKnownAndThenEveryFiveSeconds() {
    List<String> said = new ArrayList<>();
    ReceiveLog log = new ReceiveLog(said::add, stored -> {});
    Manifest resumed = Manifest.of("a\nb", 20_000).sentBy("rover").skipping(new Prefix(3000, ""));
    var from = new InetSocketAddress("192.0.2.1", 9);
    for (int second = 0; second <= 16; second++) {
      Manifest manifest = second < 7 ? Manifest.NONE : resumed;
      log.progressed(new Progress(1, from, manifest, 1000L * second, Duration.ofSeconds(second)));
    }
    assertThat(said)
        .containsExactly(
            "a transfer from 192.0.2.1:9 has begun",
            "receiving from 192.0.2.1:9: 5 kB",
            "resuming a\\u{a}b after 3 kB from rover",
            "receiving a\\u{a}b: 12 kB of 20 kB (60%) from rover");
  }
}
