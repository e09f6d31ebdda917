/**
 * The receiver. {@link batsnet.internal.sink.SinkNode} keeps a {@code Session} for each transfer,
 * whose {@code BlockAssembler} decodes blocks, whose {@code BlockWriter} verifies them and writes
 * them to a {@link batsnet.internal.sink.Store}, and whose {@code Feedback} tells relay and source
 * how far it has come.
 */
package batsnet.internal.sink;
