package batsnet.internal.source.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DeviceInputTest {
  @TempDir private Path folder;
  private Path fifo;

  @BeforeEach
  void makeFifo() throws IOException, InterruptedException {
    fifo = folder.resolve("fifo");
    assertThat(new ProcessBuilder("mkfifo", fifo.toString()).start().waitFor()).isZero();
  }

  @Test
  void aFifoNeedsNoWriterUntilItIsRead() throws Exception {
    try (Input input = FileInput.open(fifo, "f")) {
      FutureTask<byte[]> read = startRead(input);
      Files.writeString(fifo, "abc");

      assertThat(read.get()).asString().isEqualTo("abc");
      assertThat(input.read(3, new byte[1], 1)).isNegative();
    }
  }

  @Test
  void closingEndsAReadAndTellsTheWriter() throws Exception {
    Input input = FileInput.open(fifo, "f");
    FutureTask<byte[]> read = startRead(input);
    try (OutputStream writer = Files.newOutputStream(fifo)) {
      input.close();

      assertThatThrownBy(read::get).hasCauseInstanceOf(ClosedChannelException.class);
      assertThatThrownBy(() -> writer.write(1)).isInstanceOf(IOException.class);
    }
  }

  @Test
  void aSocketIsRefusedAtOnce() throws IOException {
    Path path = folder.resolve("socket");
    try (var socket = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      socket.bind(UnixDomainSocketAddress.of(path));

      assertThatThrownBy(() -> FileInput.open(path, "f")).isInstanceOf(BadInputException.class);
    }
  }

  private static FutureTask<byte[]> startRead(Input input) {
    byte[] buffer = new byte[16];
    var read = new FutureTask<>(() -> Arrays.copyOf(buffer, input.read(0, buffer, buffer.length)));
    Thread thread = new Thread(read);
    thread.setDaemon(true);
    thread.start();
    return read;
  }
}
