package batsnet.internal.cli.command;

import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.EmulationOptions;
import batsnet.internal.cli.option.KeyOptions;
import batsnet.internal.cli.option.ListenOptions;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.code.Codec;
import batsnet.internal.gf.Kernels;
import batsnet.internal.sink.FolderStore;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.sink.StreamStore;
import batsnet.internal.text.Units;
import batsnet.internal.transport.Peers;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "receive", description = "Decode, verify and store what sources send.")
public final class ReceiveCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      paramLabel = "DIR|-",
      required = true,
      description = "The folder for the files, or - to write one transfer to standard output.")
  private Path out;

  @Mixin private KeyOptions keys;

  @Option(names = "--once", description = "Take one transfer, and exit with its result.")
  private boolean once;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "60s",
      converter = Converters.Timeout.class,
      description = "Give up a transfer whose source is silent this long (${DEFAULT-VALUE}).")
  private Duration timeout;

  @Mixin private ListenOptions listen;
  @Mixin private EmulationOptions emulation;
  @Mixin Settings settings;

  /** Logs each delivery, and knows how the first transfer ended. */
  private static final class Clerk implements SinkObserver {
    final Logger log = LoggerFactory.getLogger(ReceiveCommand.class);
    final CompletableFuture<TransferState> first = new CompletableFuture<>();

    @Override
    public void stored(String name, long bytes) {
      log.info("received {} ({})", name, Units.size(bytes));
    }

    @Override
    public void parted(TransferState verdict) {
      first.complete(verdict);
    }
  }

  @Override
  public Integer call() throws IOException {
    SocketSettings sockets = listen.sockets(List.of(), emulation.handler(Role.SINK));
    EndpointKey key = keys.endpointKey();
    Store store =
        Inputs.isDash(out)
            ? new StreamStore(new FileOutputStream(FileDescriptor.out))
            : new FolderStore(out);
    var receiving = new SinkSettings(once || store.isStream(), timeout);
    Clerk clerk = new Clerk();
    Codec codec = new Codec(Kernels.best());
    try (UdpEndpoint<SinkNode> sink =
        UdpEndpoint.start(
            sockets,
            key.hopKey(),
            0,
            context -> new SinkNode(store, receiving, clerk, key, codec, context))) {
      CompletableFuture<TransferState> end =
          receiving.once() ? clerk.first.copy() : new CompletableFuture<>();
      Signals.during(
          () -> {
            clerk.log.info("listening on {}", Peers.name(sink.localAddress()));
            sink.tell(SinkNode::warmUp);
            return sink.await(end);
          },
          () -> end.complete(TransferState.ABANDONED));
      sink.await(sink.ask(SinkNode::stop));
    }
    TransferState verdict = clerk.first.getNow(TransferState.ABANDONED);
    if (receiving.once() && verdict != TransferState.DELIVERED) {
      throw new IOException(
          clerk.first.isDone() ? explain(verdict) : "stopped before a transfer came");
    }
    return ExitCode.OK;
  }

  /** A verdict's own words are for the source, and may send the reader to this very log. */
  private static String explain(TransferState verdict) {
    return verdict == TransferState.CANNOT_WRITE ? "cannot write the output" : verdict.meaning();
  }
}
