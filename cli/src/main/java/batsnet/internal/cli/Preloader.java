package batsnet.internal.cli;

import batsnet.internal.crypto.ChaChaPoly;
import batsnet.internal.udp.Sockets;
import batsnet.internal.wire.EndpointKey;
import java.security.SecureRandom;

/**
 * Loads what every node needs on another core, while the main thread reads the options. Each of the
 * calls below is made only for the classes and native libraries that it brings in.
 */
final class Preloader extends Thread {
  private Preloader() {
    super("batsnet-preload");
    setDaemon(true);
  }

  static void begin() {
    new Preloader().start();
  }

  @Override
  public void run() {
    ChaChaPoly.best();
    EndpointKey.throwaway(new SecureRandom());
    Sockets.preload();
  }
}
