/**
 * A live tunnel for datagrams, for programs that embed one of its ends. {@code
 * SenderBuilder.tunnel} starts the near end, and {@code ReceiverBuilder.tunnel} the far one.
 */
package batsnet.tunnel;
