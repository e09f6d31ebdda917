package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import batsnet.core.BadInputException;
import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.cli.output.SendResult;
import batsnet.sink.Receiver;
import batsnet.sink.ReceiverBuilder;
import batsnet.source.Sender;
import batsnet.source.SenderBuilder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SenderAndReceiverTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
  private static final byte[] CONTENT = new byte[100_000];

  static {
    new Random(1).nextBytes(CONTENT);
  }

  @TempDir Path folder;

  @Test
  void aFileArrivesAndBothEndsStopByThemselves() throws Exception {
    Path file = Files.write(folder.resolve("map.bin"), CONTENT);
    Receiver receiver = receiver().once().receive(folder.resolve("inbox"));
    Sender sender = senderTo(receiver).send(file);

    assertThat(sender.totalBytes()).hasValue(CONTENT.length);
    assertThat(sender.await().bytes()).isEqualTo(CONTENT.length);
    assertThat(sender.deliveredBytes()).isEqualTo(CONTENT.length);
    receiver.await();
    assertThat(folder.resolve("inbox/map.bin")).hasBinaryContent(CONTENT);
    new DatagramSocket(receiver.localAddress()).close();
  }

  @Test
  void cancellingASenderTellsTheSink() throws Exception {
    var copy = new ByteArrayOutputStream();
    try (var pipe = new PipedOutputStream();
        Receiver receiver = receiver().receive(copy);
        Sender sender = senderTo(receiver).send(new PipedInputStream(pipe))) {
      pipe.write(CONTENT, 0, 10);
      pipe.flush();
      await().forever().until(() -> copy.size() == 10);
      assertThat(sender.totalBytes()).isEmpty();

      sender.cancel();

      assertFails(sender::await, Reason.CANCELLED);
      assertFails(receiver::await, Reason.ABANDONED);
    }
  }

  @Test
  void aSilentAddressIsNoAnswer() throws Exception {
    try (var silent = new DatagramSocket(ANY_PORT);
        Sender sender =
            sender()
                .to((InetSocketAddress) silent.getLocalSocketAddress())
                .timeout(Duration.ofMillis(200))
                .send(new ByteArrayInputStream(CONTENT))) {
      assertFails(sender::await, Reason.NO_ANSWER);
      assertThat(sender.stopped()).isCompletedExceptionally();
    }
  }

  @Test
  void anOutputThatFailsIsNamedAtBothEnds() throws Exception {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    try (Receiver receiver = receiver().receive(closed);
        Sender sender = senderTo(receiver).send(new ByteArrayInputStream(CONTENT))) {
      assertFails(sender::await, Reason.CANNOT_WRITE);
      assertFails(receiver::await, Reason.CANNOT_WRITE);
    }
  }

  @Test
  @SuppressWarnings("try") // The sender has only to stay open.
  void aCrashReachesTheProgramAndFreesThePort() throws IOException {
    var bug = new ArithmeticException();
    try (Receiver receiver =
            receiver()
                .listener(
                    transfer -> {
                      throw bug;
                    })
                .receive(folder);
        Sender sender = senderTo(receiver).send(new ByteArrayInputStream(CONTENT))) {
      assertThatThrownBy(receiver.stopped()::join).hasCause(bug);
      new DatagramSocket(receiver.localAddress()).close();
    }
  }

  @Test
  void closingAStandingSinkIsNoFailure() {
    Receiver receiver = receiver().receive(folder);
    assertThat(receiver.stopped()).isNotDone();
    receiver.close();
    assertThat(receiver.stopped()).isCompleted();
  }

  @Test
  void whatIsMissingOrOutOfRangeIsNamed() {
    assertRefused(() -> sender().send(folder), "call networkInterface() or to()");
    assertRefused(
        () -> Sender.builder().to(new InetSocketAddress("127.0.0.1", 7700)).send(folder),
        "call key()");
    assertRefused(() -> Receiver.builder().receive(folder), "call key()");
    assertRefused(() -> sender().mtu(100), "576 to 9000");
    assertRefused(() -> sender().batchSize(65), "4 to 64");
    assertRefused(() -> sender().rate(0), "1kbit");
    assertRefused(() -> receiver().timeout(Duration.ZERO), "above zero");
  }

  @Test
  void sendNamesWhatTheSinkStoresWhoConfirmedAndWhatWasSkipped() throws Exception {
    Path tree = Files.createDirectory(folder.resolve("tree"));
    Files.createSymbolicLink(tree.resolve("link"), folder);
    try (Receiver receiver = receiver().name("barn").receive(folder.resolve("inbox"));
        Sender sender = senderTo(receiver).name("a/b").send(tree)) {
      SendResult result = SendResult.of(sender.name(), sender.await());

      assertThat(folder.resolve("inbox").resolve(result.name())).isEmptyDirectory();
      assertThat(result.skipped()).isEqualTo(1);
      assertThat(result.toString())
          .startsWith("delivered a_b: ")
          .endsWith(", skipped 1 link or special file, confirmed by barn at 127.0.0.1");
    }
  }

  private static ReceiverBuilder receiver() {
    return Receiver.builder().insecure().listen(ANY_PORT);
  }

  private static SenderBuilder sender() {
    return Sender.builder().insecure();
  }

  private static SenderBuilder senderTo(Receiver receiver) {
    return sender().to(receiver.localAddress());
  }

  private static void assertFails(ThrowingCallable call, Reason reason) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            TransferException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  private static void assertRefused(ThrowingCallable call, String cause) {
    assertThatThrownBy(call).isInstanceOf(BadInputException.class).hasMessageContaining(cause);
  }
}
