/**
 * What a relay measures and plans. Each flow has a {@code Tuning} with its estimates of loss and of
 * the source's pace. When they refute the plan, {@code Optimizer} makes a new one off the event
 * loop.
 */
package batsnet.internal.relay.tuning;
