package batsnet.internal.transport;

import java.net.InetSocketAddress;

/**
 * A network interface, as one family of addresses sees it.
 *
 * @param broadcast the address that reaches all nodes there
 * @param datagramBytes the longest UDP payload that it carries in one piece
 */
public record Radio(InetSocketAddress broadcast, int datagramBytes) {}
