package batsnet.internal.source;

import batsnet.core.TransferException.Reason;
import batsnet.internal.source.SourceNode.Failed;
import batsnet.internal.source.input.Input;
import org.jspecify.annotations.Nullable;

/**
 * The rules that decide whether a sink can join the transfer under way, once its greeting has
 * arrived.
 */
final class Placement {
  private Placement() {}

  /** Why no transfer of this input can serve the sink, or null. */
  static @Nullable Failed obstacle(RemoteSink sink, Input input) {
    if (input.manifest().tree() && sink.isOld()) {
      return new Failed(
          Reason.UNSUPPORTED,
          "the sink ("
              + sink.name()
              + ") is too old for a folder or several files; upgrade it, or pipe them through tar");
    }
    if (input.manifest().tree() && sink.writesToPipe()) {
      return new Failed(
          Reason.UNSUPPORTED,
          "the sink writes to a pipe, which takes no folder or several files; pipe them through tar");
    }
    if (input.size() == Input.UNKNOWN_SIZE && !sink.transfer.holdsFirstBlock()) {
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
    return sink.transfer.holdsFirstBlock() && (surplus == 0 || shares);
  }
}
