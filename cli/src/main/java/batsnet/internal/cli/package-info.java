/**
 * The {@code batsnet} command. Each subcommand is a picocli {@code Callable<Integer>} listed in
 * {@link batsnet.internal.cli.Main}. It prints results through {@link batsnet.internal.cli.Output}
 * and fails by throwing: {@code BadInputException} exits with 2, {@code IOException} with 1.
 */
package batsnet.internal.cli;
