package batsnet.internal.sink;

import batsnet.internal.code.Codec;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.EndpointKey;

/**
 * What all sessions of one sink share.
 *
 * @param sinkId the identifier by which a source recognises this sink in a later transfer
 */
record SinkServices(
    NodeContext context,
    EndpointKey key,
    Codec codec,
    BlockBuffers buffers,
    Store store,
    SinkSettings settings,
    SinkObserver observer,
    SinkWarnings warnings,
    long sinkId) {}
