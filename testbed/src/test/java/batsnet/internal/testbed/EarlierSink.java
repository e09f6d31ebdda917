package batsnet.internal.testbed;

import batsnet.internal.sink.SinkNode;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Greeting;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;

/** A sink that greets as release 0.2.0 does, and so must be sent nothing that came later. */
record EarlierSink(SinkNode sink, EndpointKey key) implements Node {
  @Override
  public Role role() {
    return Role.SINK;
  }

  @Override
  public void receive(Inbound in) {
    sink.receive(in);
  }

  @Override
  public long advance() {
    return sink.advance();
  }

  @Override
  public long bitsPerSecond() {
    return sink.bitsPerSecond();
  }

  @Override
  public boolean poll(Outbound out) {
    boolean polled = sink.poll(out);
    Receipt sent =
        polled && out.packet().type() == PacketType.SINK_RECEIPT
            ? Receipt.read(out.packet())
            : null;
    Greeting greeting = sent == null ? null : sent.greeting();
    if (greeting != null) {
      new Receipt(
              sent.challenge(),
              sent.number(),
              sent.verdict(),
              sent.stream(),
              sent.nextBlock(),
              sent.settledBatch(),
              sent.missing(),
              sent.rankShares(),
              new Greeting(
                  greeting.sink(), greeting.heldBytes(), greeting.whole(), greeting.name()),
              null)
          .write(out.packet(), out.packet().transfer(), key);
    }
    return polled;
  }
}
