package batsnet.internal.udp;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;

/** A node that sends probes numbered from 0, and notes the numbers that it hears. */
final class Counter implements Node {
  static final EndpointKey KEY = EndpointKey.insecure();

  final BlockingQueue<Long> heard = new LinkedBlockingQueue<>();
  final NodeContext context;

  /** Who is to get one reply. */
  @Nullable InetSocketAddress answerDue;

  private final long count;
  private long sent;

  /** A source if {@code count} is positive, and else a sink. */
  Counter(NodeContext context, long count) {
    this.context = context;
    this.count = count;
  }

  @Override
  public Role role() {
    return count > 0 ? Role.SOURCE : Role.SINK;
  }

  @Override
  public void receive(Inbound in) {
    heard.add(Probe.read(in.packet()).value());
  }

  @Override
  public long advance() {
    return Long.MAX_VALUE;
  }

  @Override
  public boolean pollReply(Outbound out) {
    if (answerDue == null) {
      return false;
    }
    new Probe(Probe.Kind.ECHO, 0).write(out.packet(), 1, KEY);
    out.replyTo(answerDue);
    answerDue = null;
    return true;
  }

  @Override
  public boolean poll(Outbound out) {
    if (pollReply(out)) {
      return true;
    }
    if (sent == count) {
      return false;
    }
    new Probe(Probe.Kind.ECHO, sent++).write(out.packet(), 1, KEY);
    return true;
  }

  @Override
  public long bitsPerSecond() {
    return 10_000_000;
  }
}
