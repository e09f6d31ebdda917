package batsnet.internal.sink;

import batsnet.internal.code.Codec;
import batsnet.internal.transport.Host;
import batsnet.internal.wire.EndpointKey;

/** What all sessions of one sink share. */
record Workshop(
    Host host,
    EndpointKey key,
    Codec codec,
    Scribe scribe,
    boolean stream,
    SinkSettings settings,
    SinkObserver observer) {}
