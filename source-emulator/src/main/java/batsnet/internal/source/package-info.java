/**
 * The sender. A {@code BlockReader} cuts an {@link batsnet.internal.source.Input} into sealed
 * blocks, the {@code BlockWindow} picks the block for each batch from the sink's receipts, and
 * {@link batsnet.internal.source.SourceNode} decides when the transfer is over.
 */
package batsnet.internal.source;
