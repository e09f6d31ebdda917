package batsnet.internal.source.block;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.code.Codec;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.gf.Kernels;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.input.StreamInput;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Workers;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Envelope;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Prefix;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockReaderTest implements Workers {
  private static final int BLOCK_BYTES = 4096 * 32;
  private static final BlockSettings SETTINGS =
      new BlockSettings(16, 1280, 32, Pacer.durationNs(1280, 10_000_000), NodeName.NONE);

  private final Queue<Runnable> jobs = new ArrayDeque<>();

  @Override
  public <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then) {
    jobs.add(() -> then.accept(job.get()));
  }

  @Property(seed = "1")
  void contentIsCutIntoAsFewBlocksAsMayBeAllOfOneSize(
      @ForAll @IntRange(max = 100_000) int size,
      @ForAll @IntRange(min = 32, max = 99) int payloadBytes) {
    var sizes = new BlockSizes(payloadBytes, 10 * payloadBytes, 100 * payloadBytes);
    List<Integer> packets = new ArrayList<>();
    for (long left = size; left > 0 || packets.isEmpty(); ) {
      Manifest manifest = packets.isEmpty() ? Manifest.of("name", size) : Manifest.NONE;
      int content = (int) Math.min(left, sizes.contentBytes(left, manifest, packets.isEmpty()));
      packets.add(sizes.blockBytes(content, manifest) / payloadBytes);
      left -= content;
    }
    if (size > sizes.maxBytes()) {
      assertThat(packets.remove(0)).isEqualTo(10);
    }
    int room = sizes.maxBytes() - Envelope.overheadBytes(Manifest.NONE);
    assertThat(packets).hasSizeLessThanOrEqualTo(size / room + 2);
    assertThat(packets).allSatisfy(each -> assertThat(each).isBetween(packets.get(0) - 1, 100));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, BLOCK_BYTES, 3 * BLOCK_BYTES - 1, 3 * BLOCK_BYTES, 4 * BLOCK_BYTES})
  void whatIsNotSkippedIsCut(int skipBytes) {
    BlockReader reader = reader(new GeneratedInput(3 * BLOCK_BYTES, 1), skipBytes);
    List<Integer> blocks = drain(reader);
    assertThat(reader.skippedBytes()).isEqualTo(Math.min(skipBytes, 3 * BLOCK_BYTES));
    assertThat(blocks).isNotEmpty();
    assertThat(blocks.stream().mapToLong(bytes -> bytes).sum())
        .isEqualTo(3 * BLOCK_BYTES - reader.skippedBytes());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, BLOCK_BYTES, 5 * BLOCK_BYTES})
  void aTreeIsReadToItsEndWhateverItsEstimate(int estimate) {
    Input bytes = new StreamInput("", new ByteArrayInputStream(new byte[2 * BLOCK_BYTES]));
    Input tree =
        new Input() {
          @Override
          public String name() {
            return "tree";
          }

          @Override
          public long size() {
            return estimate;
          }

          @Override
          public Manifest manifest() {
            return new Manifest(name(), true, estimate, null, Prefix.NONE);
          }

          @Override
          public int read(long position, byte[] into, int maxBytes) throws IOException {
            return bytes.read(position, into, maxBytes);
          }
        };
    assertThat(drain(reader(tree, 0)).stream().mapToInt(each -> each).sum())
        .isEqualTo(2 * BLOCK_BYTES);
  }

  @Test
  void anEndlessStreamIsReadOnlyTwoBlocksAhead() {
    BlockReader reader = reader(new GeneratedInput(Input.UNKNOWN_SIZE, 1), 0);
    assertThat(work(reader)).as("two reads and a sealing").isEqualTo(3);
    reader.take().encoder.close();
    assertThat(work(reader)).as("a sealing and a read").isEqualTo(2);
    reader.close();
  }

  private BlockReader reader(Input input, long skipBytes) {
    var context = new NodeContext(new SplittableRandom(1), this, 0);
    return new BlockReader(
        input, SETTINGS, skipBytes, 1, EndpointKey.insecure(), new Codec(Kernels.best()), context);
  }

  /** The content of each block. */
  private List<Integer> drain(BlockReader reader) {
    List<Integer> blocks = new ArrayList<>();
    while (true) {
      work(reader);
      OpenBlock block = reader.take();
      if (block == null) {
        return blocks;
      }
      assertThat(block.number).isEqualTo(blocks.size());
      blocks.add(block.contentBytes);
      block.encoder.close();
    }
  }

  private int work(BlockReader reader) {
    int done = 0;
    for (reader.advance(false); !jobs.isEmpty(); reader.advance(false)) {
      jobs.remove().run();
      done++;
    }
    return done;
  }
}
