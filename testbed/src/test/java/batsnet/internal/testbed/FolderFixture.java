package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.folder.FolderStore;
import batsnet.internal.sink.folder.Layout;
import batsnet.internal.source.job.Sync;
import batsnet.internal.source.job.SyncSettings;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Digest;
import batsnet.internal.wire.PacketType;
import batsnet.source.Sent;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** What tests of real folders in virtual time share: a trap's photos, and sinks with inboxes. */
abstract class FolderFixture {
  @TempDir Path dir;
  TestNetwork net;
  Path photos;
  long airBytes;
  long sourceDataBytes;

  void start(NetworkBuilder network) throws IOException {
    net = network.build();
    net.tap =
        datagram -> {
          airBytes += datagram.bytes.length + Peers.IPV4_AND_UDP_BYTES;
          sourceDataBytes += datagram.type == PacketType.SOURCE_DATA ? TestSource.PAYLOAD_BYTES : 0;
        };
    photos = Files.createDirectories(dir.resolve("photos"));
    net.relay();
  }

  FaultyEndpoint<SinkNode> sink(int index, String name, Layout layout) {
    return net.startAt(
        net.topology.sinkSite(index),
        context -> sinkNode(name, layout, false, new SinkObserver() {}, context));
  }

  SinkNode sinkNode(
      String name, Layout layout, boolean once, SinkObserver observer, NodeContext context) {
    return new SinkNode(
        new FolderStore(dir.resolve(name), layout),
        new SinkSettings(once, TestNetwork.TIMEOUT, false, name),
        observer,
        net.key,
        TestNetwork.CODEC,
        context);
  }

  /** Writes random bytes to a path below {@link #photos}. */
  Path shoot(String path, int bytes) {
    return write(photos.resolve(path), net.content(path, bytes).bytes());
  }

  static Path write(Path file, byte[] content) {
    try {
      Files.createDirectories(file.getParent());
      return Files.write(file, content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A source whose blocks have about a megabyte, so that a small folder has several. */
  TestSource slowSource() {
    return new TestSource(net, 300_000, "trap");
  }

  SyncSettings syncing(boolean remove) {
    return SyncSettings.of(List.of(photos), null, 7, false, remove);
  }

  Sent sync(String... toNodes) throws IOException {
    return new TestSource(net, "trap", toNodes).run(new Sync(syncing(false)));
  }

  /** The digest of each file and folder in a tree, by its path there. */
  static Map<String, Digest> contents(Path top) throws IOException {
    Map<String, Digest> contents = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(top)) {
      for (Path path : paths.skip(1).toList()) {
        contents.put(
            top.relativize(path).toString(),
            Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS) ? Digest.of(path) : Digest.FOLDER);
      }
    }
    return contents;
  }

  /** Checks that a sink has just the photos, and no partial data. */
  void assertWhole(String sink) throws IOException {
    net.run(SECOND);
    assertThat(dir.resolve(sink).toFile().list()).containsExactly("photos");
    assertThat(contents(dir.resolve(sink).resolve("photos"))).isEqualTo(contents(photos));
  }
}
