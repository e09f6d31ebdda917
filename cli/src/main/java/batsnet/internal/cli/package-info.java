/**
 * The {@code batsnet} program: {@link batsnet.internal.cli.Main} lists the subcommands, and the
 * dispatcher runs the one that is named.
 */
package batsnet.internal.cli;
