package batsnet.internal.map;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.route.MapOnlyRouter;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.Role;

/** The node behind {@code batsnet map}. It carries nothing, and only measures and asks. */
public final class MapOnlyNode implements Node {
  private final String name;

  private final Router router;

  public MapOnlyNode(String name, NodeContext context) {
    this.name = name;
    this.router = new MapOnlyRouter(Role.SOURCE, context);
  }

  @Override
  public Router router() {
    return router;
  }

  @Override
  public Role role() {
    return Role.SOURCE;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void receive(Inbound in) {}

  @Override
  public long advance() {
    return Long.MAX_VALUE;
  }

  @Override
  public boolean poll(Outbound out) {
    return false;
  }

  @Override
  public long bitsPerSecond() {
    return Transmitter.NO_CAP;
  }
}
