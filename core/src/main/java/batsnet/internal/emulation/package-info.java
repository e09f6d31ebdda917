/**
 * Emulates lossy links. A {@link batsnet.internal.emulation.LinkEmulator} loses, delays and repeats
 * packets as its {@link batsnet.internal.emulation.LinkSettings} describe.
 */
package batsnet.internal.emulation;
