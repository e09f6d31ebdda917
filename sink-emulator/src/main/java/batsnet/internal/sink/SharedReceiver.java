package batsnet.internal.sink;

import batsnet.core.TransferException;
import batsnet.internal.map.Mapped;
import batsnet.internal.map.Mapper;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.port.UdpTunnel;
import batsnet.sink.Receiver;
import batsnet.tunnel.Tunnel;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** A sink of files whose node runs on the sockets of a tunnel's sink. */
final class SharedReceiver implements Receiver, Mapped {
  private final UdpReceiver files;
  private final UdpTunnel tunnel;

  private SharedReceiver(UdpReceiver files, UdpTunnel tunnel) {
    this.files = files;
    this.tunnel = tunnel;
  }

  /**
   * Starts both.
   *
   * @param newTunnel starts the tunnel's sink, given what makes the node for files
   */
  static Receiver start(
      Function<Function<NodeContext, SinkNode>, UdpTunnel> newTunnel,
      Function<UdpReceiver.Housing, UdpReceiver> newFiles) {
    var tunnel = new CompletableFuture<UdpTunnel>();
    UdpReceiver files =
        newFiles.apply(
            newNode -> {
              tunnel.complete(newTunnel.apply(newNode));
              return new UdpReceiver.Housed(tunnel.join().endpoint(), tunnel.join()::stop);
            });
    tunnel.join().closeBy(files::close);
    return new SharedReceiver(files, tunnel.join());
  }

  @Override
  public Optional<Tunnel> tunnel() {
    return Optional.of(tunnel);
  }

  @Override
  public InetSocketAddress localAddress() {
    return files.localAddress();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return files.stopped();
  }

  @Override
  public void await() throws TransferException, InterruptedException {
    files.await();
  }

  @Override
  public <T> T askMapper(Function<Mapper, T> question) {
    return files.askMapper(question);
  }

  @Override
  public void cancel() {
    files.cancel();
  }

  @Override
  public void close() {
    files.close();
  }
}
