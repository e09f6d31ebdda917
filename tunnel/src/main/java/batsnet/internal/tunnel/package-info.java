/**
 * A UDP tunnel with a deadline. It has one <em>lane</em> from the source to all sinks, and one back
 * from each sink, and all lanes work alike:
 *
 * <pre>
 * datagrams -> Inlet -> Lane -> LaneSender ~~> Lane -> LaneSender ~~> Lane -> Outlet -> datagrams
 *              pack,            send,          a relay                decode  verify,
 *              encrypt          repair                                        put in order
 * </pre>
 *
 * <p>{@link batsnet.internal.tunnel.TunnelSource} and {@link batsnet.internal.tunnel.TunnelSink}
 * are the two ends, and {@link batsnet.internal.tunnel.TunnelRelay} is what a relay keeps of one
 * tunnel.
 */
package batsnet.internal.tunnel;
