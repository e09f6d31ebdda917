/**
 * The blocks of one transfer. {@link batsnet.internal.source.block.BlockReader} cuts the input into
 * encrypted, precoded blocks. {@link batsnet.internal.source.block.BlockWindow} holds those that
 * are under way, and picks the one for each batch from what the sinks' receipts say they lack.
 */
package batsnet.internal.source.block;
