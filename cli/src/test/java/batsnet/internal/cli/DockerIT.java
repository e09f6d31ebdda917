package batsnet.internal.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.abort;

import batsnet.internal.cli.Containers.Node;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.testcontainers.DockerClientFactory;

/** Three containers of the image in docker/. A schedule's columns are seconds, sr, rd and sd. */
@Execution(ExecutionMode.CONCURRENT)
class DockerIT {
  private static final String PAPER_CHANNEL = "0,0.2,0.2,0.8";
  private static final String NO_OVERHEARING = "0,0.2,0.2,1";

  private Containers containers;

  @BeforeEach
  void needAnEngine(TestInfo test, @TempDir Path keys) {
    if (!DockerClientFactory.instance().isDockerAvailable()) {
      String reason = "no Docker engine answers";
      assertThat(Boolean.getBoolean("batsnet.requireDocker"))
          .withFailMessage(reason + ", and batsnet.requireDocker is set")
          .isFalse();
      // Maven counts skipped tests, but does not show why.
      System.out.println("Skipping " + test.getDisplayName() + ": " + reason);
      abort(reason);
    }
    containers = new Containers(keys);
  }

  @AfterEach
  void removeContainers() {
    if (containers != null) {
      containers.close();
    }
  }

  @Test
  void aFileArrivesWholeAndTheSinkOverhearsTheMulticast() throws Exception {
    byte[] file = randomBytes(2_000_000);
    Node sink = containers.sink(PAPER_CHANNEL);
    Node relay = containers.relay(PAPER_CHANNEL, "--rate 5mbit");
    Node source = containers.source(PAPER_CHANNEL, "--rate 5mbit", file);

    assertDelivered(file, source, sink);
    // Had the multicast not reached the sink, this would be 1.
    assertThat(loss(relay.status(), "sd")).isCloseTo(0.8, within(0.15));
    assertThat(relay.run("id", "-u")).isNotEqualTo("0");
    sink.awaitHealthy();
  }

  @Test
  void aTransferOutlivesItsRelay() throws Exception {
    byte[] file = randomBytes(2_000_000);
    Node sink = containers.sink(NO_OVERHEARING);
    Node relay = containers.relay(NO_OVERHEARING, "--rate 3mbit");
    Node source = containers.source(NO_OVERHEARING, "--rate 3mbit", file);

    relay.awaitStatus(status -> status.get("delivered_bytes").getAsLong() > file.length / 10);
    relay.kill();
    assertThat(relay.awaitExit()).as("128 + SIGKILL").isEqualTo(137);
    assertThat(sink.run("ls", "/data").lines()).as("stored so far").doesNotContain("file");
    relay.restart();

    assertDelivered(file, source, sink);
    assertThat(relay.status().get("packets_sent").getAsLong()).isPositive();
    relay.awaitHealthy();
  }

  @Test
  void moreLossTowardTheSinkRaisesTheVector() {
    // The loss keeps changing, so the test does not depend on how fast containers start.
    String schedule =
        IntStream.range(0, 100)
            .mapToObj(i -> 4 * i + (i % 2 == 0 ? ",0.2,0.05,0.8" : ",0.2,0.5,0.8"))
            .collect(joining("\n"));
    containers.sink(schedule);
    // With this objective, t follows what the link loses and not how busy the machine is.
    Node relay = containers.relay(schedule, "--rate 5mbit --objective packets");
    containers.source(schedule, "--rate 2mbit", randomBytes(15_000_000));

    // To deliver 10 packets takes about 10 / (1 - rd). The plan may lag the estimate by a moment.
    relay.awaitStatus(
        status -> isUnderWay(status) && loss(status, "rd") < 0.15 && t(status, 10) < 14);
    JsonObject lossy = relay.awaitStatus(status -> loss(status, "rd") > 0.4 && t(status, 10) > 17);

    assertThat(t(lossy, 10)).as(lossy.toString()).isLessThan(30);
  }

  private void assertDelivered(byte[] file, Node source, Node sink) {
    assertThat(source.awaitExit()).as(containers::logs).isZero();
    assertThat(Arrays.mismatch(sink.read("/data/file"), file))
        .as("the first byte that differs")
        .isEqualTo(-1);
  }

  private static boolean isUnderWay(JsonObject status) {
    return status.get("packets_sent").getAsLong() > 200;
  }

  private static double loss(JsonObject status, String link) {
    return status.getAsJsonObject("measured_loss").get(link).getAsDouble();
  }

  private static double t(JsonObject status, int rank) {
    return status.getAsJsonArray("t").get(rank).getAsDouble();
  }

  private static byte[] randomBytes(int count) {
    byte[] bytes = new byte[count];
    new Random(count).nextBytes(bytes);
    return bytes;
  }
}
