/**
 * Reads what a Wi-Fi monitor interface hears. A {@link batsnet.internal.udp.monitor.FrameFilter}
 * picks batsnet's frames in the kernel, and {@link batsnet.internal.udp.monitor.FrameParser} takes
 * the datagrams out of them.
 */
package batsnet.internal.udp.monitor;
