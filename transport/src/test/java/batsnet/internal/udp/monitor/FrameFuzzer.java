package batsnet.internal.udp.monitor;

import static org.junit.jupiter.api.Assertions.assertTrue;

/** Jazzer's target for what a monitor hears, which anyone in range may have sent. */
public final class FrameFuzzer {
  /** SNAP, IPv4 and UDP. */
  private static final int LEAST_DATAGRAM_BYTES = 36;

  private FrameFuzzer() {}

  public static void fuzzerTestOneInput(byte[] frame) {
    assertTrue(Frames.parse(frame).size() <= 1 + frame.length / LEAST_DATAGRAM_BYTES);
  }
}
