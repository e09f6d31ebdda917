package batsnet.internal.testbed.medium;

import java.util.List;

/** One transmission on a {@link WifiChannel}: a preamble, and then one or more frames. */
sealed interface Ppdu {
  int BLOCK_ACK_BYTES = 32;
  int BLOCK_ACK_REQUEST_BYTES = 24;

  WifiRate rate();

  int bytes();

  default long durationNs() {
    return rate().airtimeNs(bytes());
  }

  /** A frame for all who hear it, which nobody acknowledges. */
  record Broadcast(WifiRate rate, LinkFrame frame) implements Ppdu {
    @Override
    public int bytes() {
      return frame.wireBytes() + WifiRate.FRAMING_BYTES;
    }
  }

  /** Frames of one queue, each of which is read or lost on its own. With none, it asks for news. */
  record Unicast(WifiRate rate, PeerQueue queue, List<PeerQueue.Entry> frames) implements Ppdu {
    /** Whether this is a request for a block acknowledgement, after one that did not come. */
    boolean isRequest() {
      return frames.isEmpty();
    }

    @Override
    public int bytes() {
      int bytes = isRequest() ? BLOCK_ACK_REQUEST_BYTES : 0;
      for (PeerQueue.Entry entry : frames) {
        bytes += entry.bytes();
      }
      return bytes;
    }

    Acknowledgement acknowledgement() {
      int bytes = frames.size() == 1 ? WifiTiming.ACK_BYTES : BLOCK_ACK_BYTES;
      return new Acknowledgement(rate.controlRate(), bytes, queue);
    }
  }

  /** Tells the sender of a queue which of its frames have been received. */
  record Acknowledgement(WifiRate rate, int bytes, PeerQueue queue) implements Ppdu {}
}
