package batsnet.internal.source;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import batsnet.source.Sender;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;

class UdpSenderBuilderTest {
  @Test
  void refusesToSendToPortZero() {
    assertThatThrownBy(() -> Sender.builder().to(new InetSocketAddress("127.0.0.1", 0)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("port 0");
  }
}
