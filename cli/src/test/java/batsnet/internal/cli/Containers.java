package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.github.dockerjava.api.command.InspectContainerResponse.ContainerState;
import com.github.dockerjava.api.model.Capability;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.awaitility.core.ConditionFactory;
import org.testcontainers.containers.Container.ExecResult;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.containers.wait.strategy.WaitAllStrategy;
import org.testcontainers.containers.wait.strategy.WaitStrategy;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.images.builder.Transferable;
import org.testcontainers.utility.MountableFile;

/** Nodes in containers of the project's image, with no privileges, on a network of their own. */
final class Containers implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final String GROUP = "239.255.77.1";
  private static final int READABLE = 0444;

  /** Built on first use, and kept so that the next run finds its layers. */
  private static final ImageFromDockerfile IMAGE = image();

  private final Network network = Network.newNetwork();
  private final List<GenericContainer<?>> started = new ArrayList<>();
  private final Path keys;

  /** One container. */
  record Node(GenericContainer<?> container) {
    /** Runs a command inside that must succeed, and returns its output. */
    String run(String... command) throws IOException, InterruptedException {
      ExecResult result = container.execInContainer(command);
      assertThat(result.getExitCode()).as(result.getStderr()).isZero();
      return result.getStdout().strip();
    }

    byte[] read(String file) {
      return container.copyFileFromContainer(file, InputStream::readAllBytes);
    }

    /** Asks from inside, since a published port moves when its container restarts. */
    JsonObject status() throws IOException, InterruptedException {
      String json = run("curl", "-fsS", "--noproxy", "*", "http://127.0.0.1:7780/status");
      return JsonParser.parseString(json).getAsJsonObject();
    }

    JsonObject awaitStatus(Predicate<JsonObject> condition) {
      return patiently().until(this::status, condition);
    }

    void awaitHealthy() {
      patiently().until(() -> state().getHealth().getStatus(), "healthy"::equals);
    }

    /** Returns the exit status. */
    long awaitExit() {
      return patiently().until(this::state, state -> !state.getRunning()).getExitCodeLong();
    }

    void kill() {
      container.getDockerClient().killContainerCmd(container.getContainerId()).exec();
    }

    void restart() {
      container.getDockerClient().startContainerCmd(container.getContainerId()).exec();
    }

    private ContainerState state() {
      return container.getCurrentContainerInfo().getState();
    }

    private static ConditionFactory patiently() {
      return await().atMost(PATIENCE).pollInterval(Duration.ofMillis(250)).pollInSameThread();
    }
  }

  /** Makes new keys in an empty folder. */
  Containers(Path keys) {
    this.keys = keys;
    Run.batsnet("keygen", keys.toString()).result();
  }

  /** Starts a sink that stores in /data. A {@code schedule} gives the losses of its links. */
  Node sink(String schedule) {
    return start(
        node("sink", "endpoint.key", "receive --out /data --group " + GROUP, schedule),
        logged("listening"));
  }

  Node relay(String schedule, String flags) {
    String command = "relay --to sink --http 7780 --group " + GROUP + " " + flags;
    return start(node("relay", "relay.key", command, schedule), logged("watch at"));
  }

  /** Starts a source that multicasts {@code content} under the name "file". */
  Node source(String schedule, String flags, byte[] content) {
    return start(
        node("source", "endpoint.key", "send /file --to " + GROUP + " " + flags, schedule)
            .withCopyToContainer(Transferable.of(content, READABLE), "/file"),
        new WaitAllStrategy());
  }

  /** What every node has logged. */
  String logs() {
    var logs = new StringBuilder();
    for (GenericContainer<?> container : started) {
      logs.append(String.join(" ", container.getCommandParts())).append(":\n");
      logs.append(container.getLogs());
    }
    return logs.toString();
  }

  @Override
  public void close() {
    started.forEach(GenericContainer::stop);
    network.close();
  }

  private GenericContainer<?> node(String name, String key, String command, String schedule) {
    return new GenericContainer<>(IMAGE)
        .withNetwork(network)
        .withNetworkAliases(name)
        .withCommand(command.split(" "))
        .withEnv(Map.of("BATSNET_KEY", "/key", "BATSNET_EMULATE_SCHEDULE", "/schedule.csv"))
        // Nine short-lived JVMs would spend most of their time in the optimizing compiler.
        .withEnv("JAVA_OPTS", "-XX:TieredStopAtLevel=1")
        .withCopyToContainer(MountableFile.forHostPath(keys.resolve(key), READABLE), "/key")
        .withCopyToContainer(
            Transferable.of("seconds,loss_sr,loss_rd,loss_sd\n" + schedule, READABLE),
            "/schedule.csv")
        .withCreateContainerCmdModifier(
            create -> create.getHostConfig().withCapDrop(Capability.ALL));
  }

  private Node start(GenericContainer<?> container, WaitStrategy ready) {
    started.add(container);
    container.waitingFor(ready).start();
    return new Node(container);
  }

  private static WaitStrategy logged(String words) {
    return Wait.forLogMessage(".*" + words + ".*", 1).withStartupTimeout(PATIENCE);
  }

  private static ImageFromDockerfile image() {
    var image =
        new ImageFromDockerfile("batsnet:test", false).withDockerfilePath("docker/Dockerfile");
    for (String path : List.of("docker", "cli/target/batsnet.jar", "cli/src/main/dist")) {
      image.withFileFromPath(path, Path.of("..", path).toAbsolutePath().normalize());
    }
    String base = System.getenv().getOrDefault("BASE_IMAGE", "");
    return base.isEmpty() ? image : image.withBuildArg("BASE_IMAGE", base);
  }
}
