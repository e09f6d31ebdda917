/**
 * What {@code benchmarks/run} measures. A group is a class with a method that returns its rows of
 * the table, and one line in {@link batsnet.internal.benchmark.Benchmarks}.
 */
package batsnet.internal.benchmark;
