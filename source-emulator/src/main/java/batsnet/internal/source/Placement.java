package batsnet.internal.source;

import batsnet.core.TransferException.Reason;
import batsnet.internal.source.SourceNode.Failed;
import batsnet.internal.source.block.Compression;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.job.Call;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rules that decide whether a sink can join the transfer under way, once its greeting has
 * arrived.
 */
final class Placement {
  private Placement() {}

  /** Why no transfer of this input can serve the sink, or null. */
  static @Nullable Failed obstacle(RemoteSink sink, Input input) {
    if (input.isOfSync() && !sink.isCurrent()) {
      return new Failed(
          Reason.UNSUPPORTED,
          "the sink (" + sink.name() + ") is too old for --sync; upgrade it to 0.3.0 or later");
    }
    if (input.manifest().tree() && sink.isOld()) {
      return new Failed(
          Reason.UNSUPPORTED,
          "the sink ("
              + sink.name()
              + ") is too old for a folder or several files; upgrade it, or pipe them through tar");
    }
    if ((input.manifest().tree() || input.isOfSync()) && sink.writesToPipe()) {
      return new Failed(
          Reason.UNSUPPORTED,
          "the sink writes to a pipe, which takes no folder or several files; pipe them through tar");
    }
    if (input.size() == Input.UNKNOWN_SIZE && !canFollow(sink)) {
      return new Failed(
          Reason.ABANDONED,
          "the sink started late, was restarted or gave up, and a pipe cannot be read again");
    }
    return null;
  }

  /**
   * Whether the sink can join its transfer. A sink that has kept more than the transfer skips must
   * receive that surplus again. It joins only if other sinks need the transfer anyway, and the
   * surplus at most doubles what it has to receive.
   */
  static boolean fits(RemoteSink sink, Input input, boolean othersNeedIt) {
    long held = sink.heldBytes(input);
    long surplus = held - sink.transfer.skipBytes;
    boolean shares =
        othersNeedIt && !sink.holdsWhole() && surplus > 0 && surplus <= input.size() - held;
    return canFollow(sink) && (surplus == 0 || shares);
  }

  /** Whether the sink can get all of its transfer, and make sense of it. */
  static boolean canFollow(RemoteSink sink) {
    return sink.transfer.holdsFirstBlock()
        && (sink.isCurrent() || !sink.transfer.needsCurrentSink());
  }

  /**
   * Whether the next block may be compressed. A file is sent again to a sink that cannot expand it,
   * so the first sink decides. A pipe cannot be, so all must have had their say.
   *
   * @param gathering whether more sinks are likely to answer in a moment
   * @param waiting whether the source still waits for further sinks
   */
  static Compression compression(
      List<RemoteSink> sinks, Input input, boolean gathering, boolean waiting) {
    boolean joined = false;
    for (int i = 0; i < sinks.size(); i++) {
      RemoteSink sink = sinks.get(i);
      if (sink.state() == RemoteSink.State.JOINED && !sink.isCurrent()) {
        return Compression.OFF;
      }
      joined |= sink.state() == RemoteSink.State.JOINED;
    }
    boolean pipe = input.size() == Input.UNKNOWN_SIZE;
    if (!input.isOfSync() && (!joined || (pipe && gathering))) {
      return Compression.UNDECIDED;
    }
    return pipe && waiting ? Compression.OFF : Compression.ON;
  }

  /**
   * Whether to ask about a tree's files instead of sending it again, which pays only if every sink
   * may have some. One that lacks what it has just claimed to have is not asked again.
   */
  static boolean isWorthAsking(List<RemoteSink> sinks, Input input, Call call) {
    return call.asking() != Call.Asking.NEVER
        && sinks.stream()
            .allMatch(
                sink ->
                    sink.state() == RemoteSink.State.WAITING
                        && sink.mayHaveFilesOf(input)
                        && !(sink.isMismatched() && call.asking() == Call.Asking.DONE));
  }
}
