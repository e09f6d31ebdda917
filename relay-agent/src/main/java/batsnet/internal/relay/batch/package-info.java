/**
 * The batches of a file at a relay. {@code BatchScheduler} keeps them in a {@code BatchBuffer}, and
 * a {@code SendRule} turns the policy and the plan into each batch's claim on the next slot.
 */
package batsnet.internal.relay.batch;
