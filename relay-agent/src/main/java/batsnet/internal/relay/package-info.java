/**
 * The relay. {@link batsnet.internal.relay.RelayNode} shares the line among its flows. Each {@code
 * Flow} has a {@code BatchBuffer} of what it holds, a {@code Tuning} that measures and plans, and a
 * {@code SendRule} that turns policy and plan into each batch's claim on the next slot.
 */
package batsnet.internal.relay;
