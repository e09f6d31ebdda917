package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import batsnet.core.TransferException;
import batsnet.sink.Incoming;
import batsnet.sink.Received;
import batsnet.sink.Receiver;
import batsnet.sink.ReceiverBuilder;
import batsnet.sink.ReceiverListener;
import batsnet.source.Sender;
import batsnet.source.SenderBuilder;
import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What a program hears from its sink, and how it stops that. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReceiverListenerTest {
  private final CompletableFuture<Incoming> begun = new CompletableFuture<>();
  private final CompletableFuture<Incoming> failed = new CompletableFuture<>();
  private final CompletableFuture<Received> received = new CompletableFuture<>();

  @TempDir Path folder;

  @Test
  void aListenerThatCancelsCostsTheSourceNoConfirmation() throws Exception {
    try (Receiver receiver = receiver().receive(folder)) {
      var cancelled = received.thenRun(receiver::cancel);
      send(receiver, "r\uDCE9");
      cancelled.get();
      receiver.await();
    }
    assertThat(received.get().id()).isEqualTo(begun.get().id());
    assertThat(received.get().paths()).hasSize(1);
    assertThat(received.get().paths().get(0)).hasParentRaw(folder).hasContent("!");
    assertThat(failed).isNotDone();
  }

  @Test
  void aStreamHasTheNameThatItWasSentUnderAndNoPath() throws Exception {
    try (Receiver receiver = receiver().receive(OutputStream.nullOutputStream())) {
      send(receiver, "log");
    }
    assertThat(received.get().name()).isEqualTo("log");
    assertThat(received.get().paths()).isEmpty();
  }

  @Test
  void aTransferThatFailsIsToldUnderItsId() throws Exception {
    try (var pipe = new PipedOutputStream();
        Receiver receiver = receiver().receive(folder);
        Sender sender = senderTo(receiver).send(new PipedInputStream(pipe))) {
      long id = begun.get().id();
      sender.cancel();
      assertThat(failed.get().id()).isEqualTo(id);
    }
  }

  @Test
  @SuppressWarnings("try") // The sender has only to stay open.
  void closingGivesUpABlockedWriteAndFreesThePort() throws Exception {
    var stuck = new CompletableFuture<Void>();
    var freed = new CompletableFuture<Void>();
    var blocked =
        new OutputStream() {
          @Override
          public void write(int b) {
            stuck.complete(null);
            freed.join();
          }
        };
    Receiver receiver = receiver().receive(blocked);
    try (Sender sender = senderTo(receiver).send(new ByteArrayInputStream(new byte[1]))) {
      stuck.get();
      receiver.close();
      new DatagramSocket(receiver.localAddress()).close();
      assertThatThrownBy(receiver::await)
          .isInstanceOfSatisfying(
              TransferException.class,
              e -> assertThat(e.reason()).isEqualTo(TransferException.Reason.CANCELLED));
    } finally {
      freed.complete(null);
    }
  }

  @Test
  void aTunnelRefusesWhatOnlyTransfersHave() {
    assertThatThrownBy(() -> receiver().tunnel(datagram -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("listener()");
    assertThatThrownBy(() -> receiver().once().tunnel(datagram -> {}))
        .hasMessageStartingWith("once()");
  }

  private static void send(Receiver receiver, String name) throws Exception {
    try (Sender sender =
        senderTo(receiver).name(name).send(new ByteArrayInputStream(new byte[] {'!'}))) {
      sender.await();
    }
  }

  private static SenderBuilder senderTo(Receiver receiver) {
    return Sender.builder().insecure().to(receiver.localAddress());
  }

  private ReceiverBuilder receiver() {
    return Receiver.builder()
        .insecure()
        .listen(new InetSocketAddress("127.0.0.1", 0))
        .listener(
            new ReceiverListener() {
              @Override
              public void progressed(Incoming transfer) {
                begun.complete(transfer);
              }

              @Override
              public void failed(Incoming transfer) {
                failed.complete(transfer);
              }

              @Override
              public void received(Received transfer) {
                received.complete(transfer);
              }
            });
  }
}
