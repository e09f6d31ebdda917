package batsnet.internal.tunnel.end;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Router;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Role;
import java.util.List;
import java.util.stream.Stream;

/** A tunnel's sink and a sink of files as one node, with one name and one port. */
public final class SharedSink implements TunnelEnd {
  private final TunnelSink tunnels;
  private final Node files;

  public SharedSink(TunnelSink tunnels, Node files) {
    this.tunnels = tunnels;
    this.files = files;
  }

  @Override
  public TunnelSnapshot status() {
    return tunnels.status();
  }

  @Override
  public LocalPort.Intake intake(int stream) {
    return tunnels.intake(stream);
  }

  @Override
  public void finish() {
    tunnels.finish();
  }

  @Override
  public Role role() {
    return Role.SINK;
  }

  @Override
  public String name() {
    return tunnels.name();
  }

  @Override
  public List<FlowCounts> flows() {
    return Stream.concat(tunnels.flows().stream(), files.flows().stream()).toList();
  }

  @Override
  public Router router() {
    return tunnels.router();
  }

  @Override
  public long bitsPerSecond() {
    return tunnels.bitsPerSecond();
  }

  @Override
  public void receive(Inbound in) {
    if (!tunnels.takeOwn(in)) {
      files.receive(in);
    }
  }

  @Override
  public long advance() {
    return Math.min(tunnels.advance(), files.advance());
  }

  /** The files go first, since they send only short answers, which a way back could starve. */
  @Override
  public boolean poll(Outbound out) {
    return files.poll(out) || tunnels.poll(out);
  }
}
