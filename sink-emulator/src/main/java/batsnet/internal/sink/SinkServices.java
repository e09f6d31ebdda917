package batsnet.internal.sink;

import batsnet.internal.code.Codec;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.EndpointKey;

/** What all sessions of one sink share. */
record SinkServices(
    NodeContext context,
    EndpointKey key,
    Codec codec,
    BlockWriter writer,
    boolean stream,
    SinkSettings settings,
    SinkObserver observer) {}
