package batsnet.internal.cli;

import batsnet.internal.warmup.WarmUp;
import batsnet.relay.Relay;
import batsnet.relay.RelaySettings;
import batsnet.sink.Receiver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The run that lists the classes for the JVM's archive ({@code -XX:DumpLoadedClassList}). It sends
 * a small file through a relay on loopback, so that all which a node needs at its start is parsed,
 * verified and linked ahead of time.
 */
public final class Training {
  private static final InetSocketAddress ANY_PORT =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  private Training() {}

  public static void main(String[] args) throws IOException {
    Main.prepareJvm();
    Arguments.repair(args);
    Preloader.begin();
    Path folder = Files.createTempDirectory("batsnet");
    try {
      transfer(folder);
    } finally {
      try (Stream<Path> tree = Files.walk(folder)) {
        for (Path path : tree.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
    System.exit(0);
  }

  private static void transfer(Path folder) throws IOException {
    Path file = Files.write(folder.resolve("file"), new byte[300_000]);
    Path endpointKey = folder.resolve("endpoint.key");
    Path relayKey = folder.resolve("relay.key");
    run("keygen", folder.toString());
    run("receive", "--check", "--out=.", "--key=" + endpointKey);
    run("relay", "--check", "--to=127.0.0.1", "--rate=20mbit", "--key=" + relayKey);
    try (Receiver sink =
            Receiver.builder().listen(ANY_PORT).key(endpointKey).receive(folder.resolve("out"));
        Relay relay =
            Relay.builder()
                .listen(ANY_PORT)
                .to(sink.localAddress())
                .key(relayKey)
                .start(RelaySettings.atRate(20_000_000))) {
      String to = "--to=127.0.0.1:" + relay.localAddress().getPort();
      run("send", file.toString(), to, "--rate=20mbit", "--timeout=30s", "--key=" + endpointKey);
    }
    WarmUp.run();
    run("testbed", "--size=100kB");
    run("simulate", "--packets=1000", "--runs=1");
  }

  private static void run(String... args) throws IOException {
    if (Main.dispatcher(Map.of()).run(args) != 0) {
      throw new IOException("batsnet " + args[0] + " failed");
    }
  }
}
