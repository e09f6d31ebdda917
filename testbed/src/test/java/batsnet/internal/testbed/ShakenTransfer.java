package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MS;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.Workers.JobKind;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A file, a folder or a pipe in a {@link Shake}. */
final class ShakenTransfer implements ShakenFlow {
  private final ShakenNetwork network;
  private final SplittableRandom random;
  private final Content content;
  private final boolean piped;
  private final Input input;
  private final SourceSettings settings;
  private @Nullable FaultyEndpoint<SourceNode> source;
  private boolean killed;
  private long copiesAtSuccess;

  ShakenTransfer(String name, ShakenNetwork network, SplittableRandom random) {
    this.network = network;
    this.random = random;
    int payloadBytes = random.nextInt(32, 100);
    boolean manyBlocks = network.paths == Shake.Paths.LONG;
    int packets = manyBlocks ? 12_000 : drawMostPackets();
    content = network.net.content(name, random.nextInt(packets * payloadBytes));
    piped = !manyBlocks && random.nextInt(3) == 0;
    int batchSize = random.nextBoolean() ? 16 : random.nextInt(4, 65);
    settings =
        new SourceSettings(
                batchSize,
                TestNetwork.MTU,
                payloadBytes,
                network.drawCap(),
                ShakenNetwork.TIMEOUT,
                random.nextBoolean() ? 1 : network.net.topology.sinks())
            .named("source", network.toNodes("sink"));
    input = manyBlocks ? new TreeContent(content, Math.max(1, content.size()), 1) : drawInput();
  }

  /** Most are short, so that many seeds can run; one in twenty spans blocks. */
  private int drawMostPackets() {
    return random.nextInt(20) == 0 ? 6000 : random.nextInt(4) == 0 ? 3 : 500;
  }

  private Input drawInput() {
    return piped ? content.piped() : random.nextInt(3) == 0 ? drawFolder() : content;
  }

  /** Files that grow or shrink while a folder is sent make its estimate wrong. */
  private Input drawFolder() {
    long estimate = random.nextBoolean() ? content.size() : random.nextLong(2 * content.size() + 1);
    return new TreeContent(
        content, Math.max(1, estimate), random.nextBoolean() ? Long.MAX_VALUE : 1);
  }

  @Override
  public long expectedNs() {
    return network.expectedNs(content.size() / settings.payloadBytes() + 10);
  }

  @Override
  public void start() {
    network.note(
        "%s starts: %d bytes as a %s of %d, %s",
        content.name(), content.size(), input.getClass().getSimpleName(), input.size(), settings);
    source = network.net.source(input, settings);
    source.slowDown(JobKind.IO, random.nextBoolean() ? 0 : random.nextLong(20 * MS));
    source.node().done().thenAccept(this::noteEnd);
  }

  @Override
  public @Nullable FaultyEndpoint<?> source() {
    return source;
  }

  @Override
  public void killSource() {
    if (source != null && !hasHadItsTime()) {
      network.note("the source of %s is killed", content.name());
      network.net.network.kill(source);
      killed = true;
    }
  }

  @Override
  public boolean hasHadItsTime() {
    return killed || (source != null && source.node().done().isDone());
  }

  /** A source looks after its route until it is closed. */
  @Override
  public void stop() {
    if (network.findsRoutes()) {
      network.net.network.kill(source);
    }
  }

  @Override
  public void checkSafety() {
    for (MemoryStore store : network.stores()) {
      for (byte[] part : store.written(content.name())) {
        assertThat(part)
            .as("what a sink wrote")
            .isEqualTo(Arrays.copyOf(content.bytes(), part.length));
      }
      assertThat(store.files.getOrDefault(content.name(), content.bytes()))
          .isEqualTo(content.bytes());
    }
    if (!killed && source.node().done().join() instanceof SourceNode.Delivered) {
      assertThat(copiesAtSuccess)
          .as("copies when the source claimed success")
          .isGreaterThanOrEqualTo(settings.sinks());
    }
  }

  @Override
  public void checkService() {
    // A pipe cannot be read again for a sink that has lost its part.
    boolean possible =
        network.reachableSinks() >= settings.sinks() && !(piped && network.hasLostASink());
    if (!killed && possible) {
      assertThat(source.node().done().join())
          .as("the outcome of %s", content.name())
          .isInstanceOf(SourceNode.Delivered.class);
    }
  }

  private void noteEnd(SourceNode.Outcome outcome) {
    network.note("%s ends: %s", content.name(), outcome);
    copiesAtSuccess =
        network.stores().stream().filter(store -> store.files.containsKey(content.name())).count();
  }
}
