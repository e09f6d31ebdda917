/**
 * Groups of options that commands share, and how their values are read from flags, variables and
 * files.
 */
package batsnet.internal.cli.option;
