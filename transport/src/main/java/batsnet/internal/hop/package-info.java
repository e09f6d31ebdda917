/**
 * What a node and its neighbours tell each other about one flow. {@link
 * batsnet.internal.hop.PreviousHops} sends reports back, and {@link batsnet.internal.hop.NextHops}
 * takes those that come in. From them, a {@link batsnet.internal.hop.FileCredit} knows when to
 * wait, and a {@link batsnet.internal.hop.Deficit} what a next hop lacks of a batch.
 */
package batsnet.internal.hop;
