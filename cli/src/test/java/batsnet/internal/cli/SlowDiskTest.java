package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.sink.Receiver;
import batsnet.source.Sender;
import batsnet.source.SenderBuilder;
import java.io.ByteArrayInputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SlowDiskTest {
  /** The listener runs in the same job as the sync before it, so blocking there stands for that. */
  @Test
  void aTransferThatIsStuckInItsLastWriteHoldsUpNoOther(@TempDir Path folder) throws Exception {
    var stuck = new CompletableFuture<Void>();
    var freed = new CompletableFuture<Void>();
    try (Receiver receiver =
        Receiver.builder()
            .insecure()
            .listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .listener(
                transfer -> {
                  if (stuck.complete(null)) {
                    freed.join();
                  }
                })
            .receive(folder)) {
      SenderBuilder senders = Sender.builder().insecure().to(receiver.localAddress());
      try (Sender first = senders.send(new ByteArrayInputStream(new byte[1]))) {
        stuck.get(60, TimeUnit.SECONDS);
        try (Sender second = senders.send(new ByteArrayInputStream(new byte[2]))) {
          assertThat(second.stopped().get(60, TimeUnit.SECONDS).bytes()).isEqualTo(2);
        }
        assertThat(first.stopped()).isNotDone();
        freed.complete(null);
        assertThat(first.await().bytes()).isEqualTo(1);
      } finally {
        freed.complete(null);
      }
    }
  }
}
