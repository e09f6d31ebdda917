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
 * <p>This package holds what a caller gives to a tunnel. {@code lane} holds the batches, and {@code
 * repair} carries them over one link. On those two stand {@code crossing} for a relay and {@code
 * end} for the source and the sink. {@code port} joins an end to sockets.
 */
package batsnet.internal.tunnel;
