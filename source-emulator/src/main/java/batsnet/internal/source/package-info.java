/**
 * The sender. A {@code Feed} cuts an {@link batsnet.internal.source.Input} into sealed blocks, the
 * {@code Window} picks the block for each batch from the sink's receipts, and {@link
 * batsnet.internal.source.SourceNode} decides when the transfer is over.
 */
package batsnet.internal.source;
