/**
 * The few values that a program embedding batsnet shares with it. This package, {@code
 * batsnet.source}, {@code batsnet.relay} and {@code batsnet.sink} are the supported API; everything
 * under {@code batsnet.internal} may change.
 */
package batsnet.core;
