package batsnet.internal.route;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Supplier;

/**
 * The router of a node that takes no routes: a relay that is addressed by hand, or {@code batsnet
 * map}. It is deaf and silent, except while a map has it measure its links.
 */
public final class MapOnlyRouter implements Router {
  /** What has been measured outlasts a few lost inquiries. */
  private static final long LINGER_NS = 10_000_000_000L;

  private final Role role;
  private final NodeContext context;
  private Router current = Router.NONE;
  private long endNs;
  private int number;

  public MapOnlyRouter(Role role, NodeContext context) {
    this.role = role;
    this.context = context;
  }

  @Override
  public void measureForMap(
      MapMessage.Measuring what, Supplier<List<InetSocketAddress>> neighbours) {
    if (current == Router.NONE) {
      current = NodeRouter.takingNoRoutes(role, context);
      number = current.number();
    }
    current.measureForMap(what, neighbours);
    endNs = context.nowNs() + LINGER_NS;
  }

  @Override
  public int number() {
    return number;
  }

  @Override
  public int soundings() {
    return current.soundings();
  }

  @Override
  public List<LinkRate> rates() {
    return current.rates();
  }

  @Override
  public void receive(Inbound in) {
    current.receive(in);
  }

  @Override
  public long advance() {
    current = context.nowNs() < endNs ? current : Router.NONE;
    return current.advance();
  }

  @Override
  public boolean poll(Outbound out) {
    return current.poll(out);
  }
}
