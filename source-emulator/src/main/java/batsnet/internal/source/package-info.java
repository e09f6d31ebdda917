/**
 * The sender. A {@code Transfer} is one pass over an {@link batsnet.internal.source.Input}: its
 * {@code BlockReader} cuts sealed blocks, and its {@code BlockWindow} picks the block for each
 * batch from the sinks' receipts. {@code Sinks} follows each sink to its result, and {@link
 * batsnet.internal.source.SourceNode} decides when all is over.
 */
package batsnet.internal.source;
