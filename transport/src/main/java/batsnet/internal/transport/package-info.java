/**
 * What every node shares, with no I/O: a {@link batsnet.internal.transport.Endpoint} puts
 * authentication and numbering around a {@link batsnet.internal.transport.Node}. The UDP endpoint
 * drives it on the wire, and the simulator drives the same class in virtual time.
 */
package batsnet.internal.transport;
