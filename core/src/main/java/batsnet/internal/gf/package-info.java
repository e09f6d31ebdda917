/**
 * Arithmetic in GF(256). All coding comes down to one operation, a small matrix times the rows of a
 * {@link batsnet.internal.gf.Slab}, which a {@link batsnet.internal.gf.Kernel} does with the widest
 * instructions that the machine has.
 */
package batsnet.internal.gf;
