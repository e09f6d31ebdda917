/**
 * Lets any node show the whole network. Every node's {@link batsnet.internal.map.Mapper} meters the
 * packets that pass, and tells its state to whoever asks. A node that is being watched asks all the
 * others, and joins their states into a {@link batsnet.internal.map.view.NetworkView}.
 */
package batsnet.internal.map;
