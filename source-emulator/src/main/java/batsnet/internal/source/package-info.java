/**
 * The sender, and what it knows of its sinks. A {@code Transfer} is one pass over an {@code input},
 * which it sends by {@code block}. {@code Sinks} follows each {@code RemoteSink} from its first
 * answer to its result, and {@link batsnet.internal.source.SourceNode} decides when that is over. A
 * {@code job} has a {@code SourceSeries} run one such node after another.
 */
package batsnet.internal.source;
