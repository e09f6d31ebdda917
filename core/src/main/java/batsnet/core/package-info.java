/**
 * The few values that a program embedding batsnet shares with it. This package, {@code
 * batsnet.source}, {@code batsnet.relay}, {@code batsnet.sink} and {@code batsnet.tunnel} are the
 * supported API; everything under {@code batsnet.internal} may change.
 */
package batsnet.core;
