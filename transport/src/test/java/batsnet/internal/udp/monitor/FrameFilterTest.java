package batsnet.internal.udp.monitor;

import static batsnet.internal.udp.monitor.Frames.HOST_2;
import static batsnet.internal.udp.monitor.Frames.PLAIN_RADIOTAP;
import static batsnet.internal.udp.monitor.Frames.PORT;
import static batsnet.internal.udp.monitor.Frames.QOS;
import static batsnet.internal.udp.monitor.Frames.header;
import static batsnet.internal.udp.monitor.Frames.ipv4;
import static batsnet.internal.udp.monitor.Layouts.PAYLOAD;
import static batsnet.internal.udp.monitor.Layouts.USUAL_HEADERS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import batsnet.internal.jni.NativeLibrary;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.channel.unix.Socket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The kernel itself runs the filter, on a Unix socket that sends frames to itself. */
class FrameFilterTest {
  private static final String ENCRYPTED = PLAIN_RADIOTAP + header("8841") + QOS + ipv4(PAYLOAD);
  private static final long HOST = 0x020000000000L;

  private PacketSocket socket;

  @BeforeAll
  static void needsLinux() {
    assumeTrue(Epoll.isAvailable() && NativeLibrary.whyMissing().isEmpty());
  }

  @BeforeEach
  void connectAsAThirdHost(@TempDir Path folder) throws IOException {
    socket = new PacketSocket(Socket.newSocketDomainDgram().intValue());
    var address = new DomainSocketAddress(folder.resolve("air").toFile());
    socket.bind(address);
    socket.connect(address);
    socket.filter(new FrameFilter(PORT, List.of(HOST + 3), true));
  }

  @AfterEach
  void close() throws IOException {
    socket.close();
  }

  @ParameterizedTest
  @MethodSource("batsnet.internal.udp.monitor.Layouts#wanted")
  void passesEveryLayoutWhole(String frame) throws IOException {
    assertThat(passed(frame)).isEqualTo(Frames.bytes(frame));
  }

  @ParameterizedTest
  @MethodSource("batsnet.internal.udp.monitor.Layouts#unwanted")
  void keepsOtherTrafficInTheKernel(String frame) throws IOException {
    assertThat(passed(frame)).isEmpty();
  }

  @Test
  void passesIpv6() throws IOException {
    assertThat(passed(USUAL_HEADERS + Frames.ipv6(PAYLOAD))).isNotEmpty();
  }

  @Test
  void dropsAnotherProtocolOnTheSamePort() throws IOException {
    assertThat(passed(USUAL_HEADERS + ipv4("474554"))).isEmpty();
  }

  @Test
  void leavesBroadcastsToTheUdpSocket() throws IOException {
    assertThat(passed(USUAL_HEADERS.replace(HOST_2, "ffffffffffff") + ipv4(PAYLOAD))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void dropsWhatThisHostSendsOrIsSent(int host) throws IOException {
    // It has more addresses than a filter holds.
    socket.filter(
        new FrameFilter(
            PORT, LongStream.range(0, 40).map(n -> HOST + host + 16 * n).boxed().toList(), true));

    assertThat(passed(USUAL_HEADERS + ipv4(PAYLOAD))).isEmpty();
  }

  @Test
  void showsOnlyThatThisHostsOwnFramesAreEncrypted() throws IOException {
    assertThat(passed(ENCRYPTED)).isEmpty();

    socket.filter(new FrameFilter(PORT, List.of(HOST + 2), true));
    assertThat(passed(ENCRYPTED)).isEqualTo(Frames.bytes(PLAIN_RADIOTAP + "8841"));

    socket.filter(new FrameFilter(PORT, List.of(HOST + 2), false));
    assertThat(passed(ENCRYPTED)).isEmpty();
  }

  private byte[] passed(String frame) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1024).put(Frames.bytes(frame));
    socket.write(buffer, 0, buffer.position());
    byte[] passed = new byte[socket.read(buffer, 0, buffer.capacity())];
    buffer.get(0, passed);
    return passed;
  }
}
