/**
 * How a tunnel's source finds the node that cannot carry a tunnel. {@link
 * batsnet.internal.pathcheck.PathCheck} sends a file's probes, and every sink answers them through
 * a {@link batsnet.internal.pathcheck.PathCheckResponder}, whether it takes files or tunnels.
 */
package batsnet.internal.pathcheck;
