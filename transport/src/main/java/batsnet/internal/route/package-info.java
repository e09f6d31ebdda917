/**
 * How a source finds the way to its sinks.
 *
 * <p>Every node runs a {@link batsnet.internal.route.NodeRouter}, which knows only the nodes that
 * it hears. A source's {@link batsnet.internal.route.PathFinder} asks them what they hear, times
 * their links, and chooses the route. Each message names the nodes that it is to cross, so nothing
 * loops.
 */
package batsnet.internal.route;
