package batsnet.internal.benchmark;

import batsnet.internal.text.Units;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;

/** What the real command costs: memory, idle time and start-up, and how well it keeps its rate. */
final class ProcessBenchmark {
  private static final int LAUNCHES = 9;
  private static final int IDLE_SECONDS = 30;
  private static final int LOADED_SECONDS = 30;
  private static final int FILE_BYTES = 100_000_000;

  private ProcessBenchmark() {}

  static List<Row> rows() throws IOException, InterruptedException {
    Path file = Files.write(Files.createTempFile("batsnet", ".bin"), new byte[FILE_BYTES]);
    try {
      List<Row> rows = new ArrayList<>(relay());
      double[] launches = new double[LAUNCHES];
      for (int i = 0; i < LAUNCHES; i++) {
        launches[i] = launchSeconds(file);
      }
      rows.add(
          new Row.Limit(
              "Launch to first data packet", "s", Runs.median(Arrays.stream(launches)), 0.7));
      for (String rate : List.of("100kbit", "10mbit", "100mbit")) {
        rows.add(new Row.Limit("Error of --rate " + rate, "%", 100 * rateError(file, rate), 2));
      }
      return rows;
    } finally {
      Files.delete(file);
    }
  }

  private static List<Row> relay() throws IOException, InterruptedException {
    InetSocketAddress listen = freePort();
    String http = Peers.name(freePort());
    try (Flood flood = new Flood();
        Launched relay =
            new Launched(
                "relay",
                "--insecure",
                "--rate=10gbit",
                "--to=" + Peers.name(flood.sinkAddress()),
                "--listen=" + Peers.name(listen),
                "--http=" + http)) {
      Thread.sleep(10_000);
      Duration before = relay.cpuTime();
      Thread.sleep(IDLE_SECONDS * 1000L);
      double idlePercent = relay.cpuTime().minus(before).toMillis() / (IDLE_SECONDS * 10.0);
      Future<?> sending = flood.start(listen, true);
      fetch(http, "/");
      for (int i = 0; i < 2 * LOADED_SECONDS; i++) {
        fetch(http, "/history");
        fetch(http, "/status");
        Thread.sleep(500);
      }
      sending.cancel(false);
      return List.of(
          new Row.Limit(
              "Relay resident, flooded, page open", "MB", relay.peakResidentMegabytes(), 128),
          new Row.Limit("Idle relay, of one core", "%", idlePercent, 1));
    }
  }

  private static double launchSeconds(Path file) throws IOException {
    try (DatagramSocket socket = listener()) {
      long startNs = System.nanoTime();
      Launched source = send(file, socket, "10mbit");
      try (source) {
        DatagramPacket datagram = new DatagramPacket(new byte[2048], 2048);
        do {
          socket.receive(datagram);
        } while (PacketType.of(datagram.getData()[Packet.TYPE_OFFSET]) != PacketType.SOURCE_DATA);
        return (System.nanoTime() - startNs) / 1e9;
      }
    }
  }

  /** A source backs off unless a sink answers, so one copy goes to a sink and one is measured. */
  private static double rateError(Path file, String rate) throws IOException {
    long bitsPerSecond = Units.bitsPerSecond(rate);
    String address = Peers.name(freePort());
    try (DatagramSocket socket = listener()) {
      Launched sink = new Launched("receive", "--insecure", "--out=-", "--listen=" + address);
      Launched source =
          new Launched(
              "send",
              file.toString(),
              "--insecure",
              "--rate=" + rate,
              "--to=" + name(socket),
              "--to=" + address);
      try (sink;
          source) {
        bitsPerSecond(socket, 3);
        return Math.abs(2 * bitsPerSecond(socket, 5) / bitsPerSecond - 1);
      }
    }
  }

  private static double bitsPerSecond(DatagramSocket socket, double seconds) throws IOException {
    DatagramPacket datagram = new DatagramPacket(new byte[2048], 2048);
    socket.receive(datagram);
    long startNs = System.nanoTime();
    long bytes = 0;
    double elapsed = 0;
    while (elapsed < seconds) {
      bytes += datagram.getLength() + Peers.headerBytes(PlainSocket.ANY_PORT);
      socket.receive(datagram);
      elapsed = (System.nanoTime() - startNs) / 1e9;
    }
    return 8 * bytes / elapsed;
  }

  private static Launched send(Path file, DatagramSocket to, String rate) throws IOException {
    return new Launched(
        "send", file.toString(), "--insecure", "--rate=" + rate, "--to=" + name(to));
  }

  private static void fetch(String address, String path) throws IOException {
    try (InputStream body = URI.create("http://" + address + path).toURL().openStream()) {
      body.readAllBytes();
    }
  }

  private static DatagramSocket listener() throws IOException {
    DatagramSocket socket = new DatagramSocket(PlainSocket.ANY_PORT);
    socket.setReceiveBufferSize(4 << 20);
    socket.setSoTimeout(20_000);
    return socket;
  }

  private static String name(DatagramSocket socket) {
    return Peers.name((InetSocketAddress) socket.getLocalSocketAddress());
  }

  private static InetSocketAddress freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, PlainSocket.ANY_PORT.getAddress())) {
      return (InetSocketAddress) socket.getLocalSocketAddress();
    }
  }
}
