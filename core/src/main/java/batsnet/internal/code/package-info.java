/**
 * The BATS code. The source's {@link batsnet.internal.code.Encoder} extends a block with a precode
 * and draws sparse batches from it, the relay's {@link batsnet.internal.code.Recoder} mixes packets
 * within a batch, and the sink's {@link batsnet.internal.code.Decoder} solves the block by belief
 * propagation with inactivation.
 *
 * <p>A <em>column</em> is one unknown of a block: an input packet or a parity packet.
 */
package batsnet.internal.code;
