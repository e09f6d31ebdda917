/**
 * The few values that a program embedding batsnet shares with it. This package and {@code
 * batsnet.relay} are the supported API; everything under {@code batsnet.internal} may change.
 */
package batsnet.core;
