/**
 * The model of H. H. F. Yin's "Time Efficiency of BATS Coding on Wireless Relay Network With
 * Overhearing": how many recoded packets a relay should send for each batch. {@link
 * batsnet.internal.plan.Planner} is the way in, and docs/design/model.md gives the formulas.
 * Symbols are the paper's: F input packets, B batches of M packets, E rank per batch, D idle slots.
 */
package batsnet.internal.plan;
