/**
 * What a node and its neighbours tell each other about one flow. {@link
 * batsnet.internal.hop.PreviousHops} sends reports back. From the reports that come in, {@link
 * batsnet.internal.hop.FlowControl} knows when to wait, and a {@link batsnet.internal.hop.Deficit}
 * what a next hop lacks of a batch.
 */
package batsnet.internal.hop;
