package batsnet.internal.cli.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressesTest {
  @ParameterizedTest
  @CsvSource({
    "127.0.0.2, 127.0.0.2, 7700",
    "127.0.0.2:9, 127.0.0.2, 9",
    "localhost:65535, localhost, 65535",
    "::1, ::1, 7700",
    "[::1], ::1, 7700",
    "[::1]:9, ::1, 9",
    "fd00::1:9, fd00::1:9, 7700"
  })
  void aPeerIsAHostAndPerhapsAPort(String text, String host, int port) {
    assertThat(Addresses.peer(text)).isEqualTo(new InetSocketAddress(host, port));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "7700", ":7700", "10.1", "[::1", "[::1]:", "[::1]:0", "127.0.0.1:65536"})
  void anythingElseIsRefused(String text) {
    assertThatThrownBy(() -> Addresses.peer(text)).isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fe80::3%absent0", "[fe80::3%absent0]:9"})
  void anInterfaceMayComeLaterButIsNamedIfItCannot(String text) {
    assertThat(Addresses.laterPeer(text).getHostString()).contains("%absent0");
    assertThat(new Converters.Listen().convert(text).isUnresolved()).isTrue();
    assertThatThrownBy(() -> Addresses.peer(text)).hasMessageContaining("no interface absent0 is");
  }

  @Test
  void aPortAloneMeansEveryInterfaceForPacketsAndLoopbackForHttp() {
    assertThat(new Converters.Listen().convert("9")).isEqualTo(new InetSocketAddress(9));
    assertThat(new Converters.Http().convert(":9").getAddress().isLoopbackAddress()).isTrue();
    assertThat(new Converters.Listen().convert("[::1]:0"))
        .isEqualTo(new InetSocketAddress("::1", 0));
  }
}
