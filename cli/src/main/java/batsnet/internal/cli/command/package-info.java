/**
 * The subcommands. Each is a picocli {@code Callable<Integer>} that prints its result through
 * {@link batsnet.internal.cli.output.Output} and fails by throwing: {@code BadInputException} exits
 * with 2, {@code IOException} with 1.
 */
package batsnet.internal.cli.command;
