package batsnet.internal.tunnel;

/**
 * A stream that a sink takes from any source.
 *
 * @param name its {@link StreamName}
 * @param ports opens a port for each source
 */
public record TakenStream(String name, Ordering ordering, LocalPort.Opener ports) {}
