package batsnet.internal.tunnel;

import java.time.Duration;

/**
 * A stream that a source sends.
 *
 * @param name its {@link StreamName}
 * @param deadline the longest that a datagram may take from end to end, either way
 * @param identity tells it from the streams of other sources with the same names; 0 if nothing does
 * @param port opens its one port
 */
public record SentStream(String name, Duration deadline, long identity, LocalPort.Opener port) {}
