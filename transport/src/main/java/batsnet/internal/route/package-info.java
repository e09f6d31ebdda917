/**
 * How a source finds the way to its sinks.
 *
 * <p>Every node runs a {@link batsnet.internal.route.NodeRouter}, which knows only its own links. A
 * source's {@link batsnet.internal.route.PathFinder} asks the nodes for those, and chooses the
 * route. Each message names the nodes that it is to cross, so nothing loops.
 */
package batsnet.internal.route;
