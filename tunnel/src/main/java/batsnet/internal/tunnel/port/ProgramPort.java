package batsnet.internal.tunnel.port;

import batsnet.internal.tunnel.LocalPort;
import java.util.List;
import java.util.function.Consumer;

/** A port with a socket or a device behind it, which a thread of its own reads. */
interface ProgramPort extends LocalPort {
  /** The most datagrams that are handed to the node at once. */
  int READ_BATCH = 64;

  /** Starts to read. {@code reader} runs on the port's thread, and may block to slow it down. */
  void start(Consumer<List<LocalDatagram>> reader);

  /** Looks at the host's interfaces and names again, which may block. Called once a second. */
  void refresh();
}
