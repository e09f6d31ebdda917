/**
 * The relay. {@link batsnet.internal.relay.RelayNode} shares the line among its flows. Each {@code
 * Flow} has a {@code Tuning} that measures and plans. A {@code FileFlow} holds its batches in a
 * {@code BatchBuffer}, and a {@code SendRule} turns policy and plan into each batch's claim on the
 * next slot. A {@code TunnelFlow} leaves its batches to {@code batsnet.internal.tunnel}, and {@code
 * DeadlinePressure} has the files make way for it.
 */
package batsnet.internal.relay;
