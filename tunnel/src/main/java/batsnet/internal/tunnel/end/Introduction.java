package batsnet.internal.tunnel.end;

import batsnet.internal.wire.Frame;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.StreamName;
import java.util.ArrayList;
import java.util.List;

/**
 * What an end says of itself before each challenge, proof and refusal.
 *
 * @param name its {@link NodeName}
 * @param streams the name of a source's stream, or all those that a sink takes
 * @param identity see {@link SentStream#identity}
 */
record Introduction(String name, List<String> streams, long identity) {
  /** That of an end which says nothing, as those of release 0.2.0 do. */
  static final Introduction NONE = new Introduction(NodeName.NONE, List.of(StreamName.NONE), 0);

  /**
   * The frames that say it, and what this release can read. What is as in {@link #NONE} goes
   * without saying.
   */
  List<Frame> frames() {
    List<Frame> frames = new ArrayList<>(List.of(new Frame.ReadsRuns()));
    if (!name.equals(NONE.name)) {
      frames.add(new Frame.Name(name));
    }
    if (!streams.equals(NONE.streams)) {
      frames.add(new Frame.Streams(streams));
    }
    if (identity != NONE.identity) {
      frames.add(new Frame.Identity(identity));
    }
    return frames;
  }

  /** With what a frame adds to it, if anything. */
  Introduction with(Frame frame) {
    if (frame instanceof Frame.Name theirs) {
      return new Introduction(theirs.name(), streams, identity);
    }
    if (frame instanceof Frame.Streams theirs && !theirs.names().isEmpty()) {
      return new Introduction(name, theirs.names(), identity);
    }
    return frame instanceof Frame.Identity theirs
        ? new Introduction(name, streams, theirs.value())
        : this;
  }

  /** The name of a source's stream. */
  String stream() {
    return streams.get(0);
  }
}
