package batsnet.internal.udp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.DefaultMaxMessagesRecvByteBufAllocator;
import io.netty.util.UncheckedBooleanSupplier;
import java.nio.ByteBuffer;

/**
 * The buffer into which all sockets of one event loop read. Handlers copy what they keep, so one
 * buffer serves for every read. A read yields one datagram, or a run of them that the kernel has
 * joined (GRO) and Netty cuts up again.
 */
final class ReadBuffer extends DefaultMaxMessagesRecvByteBufAllocator {
  // After this many reads or bytes, the node sends, and the loop turns to its other sockets.
  private static final int READS_IN_A_ROW = 32;
  private static final int BYTES_IN_A_ROW = 96 << 10;

  private static final int LONGEST_RUN_BYTES = 1 << 16;

  private final ByteBuf shared =
      Unpooled.wrappedBuffer(ByteBuffer.allocateDirect(LONGEST_RUN_BYTES));
  private long reads;
  private boolean cutShort;

  ReadBuffer() {
    super(READS_IN_A_ROW);
  }

  /** The reads so far that yielded something. For the event loop alone. */
  long reads() {
    return reads;
  }

  /** Whether the latest reads in a row ended at a limit, and not because the socket was empty. */
  boolean wasCutShort() {
    return cutShort;
  }

  @Override
  @SuppressWarnings("deprecation") // Netty still declares its handles by the old type.
  public Handle newHandle() {
    return new MaxMessageHandle() {
      @Override
      public int guess() {
        return LONGEST_RUN_BYTES;
      }

      @Override
      public ByteBuf allocate(ByteBufAllocator allocator) {
        return shared.refCnt() == 1 ? shared.retain().clear() : allocator.directBuffer(guess());
      }

      @Override
      public void lastBytesRead(int bytes) {
        super.lastBytesRead(bytes);
        reads += bytes > 0 ? 1 : 0;
        cutShort = false;
      }

      @Override
      public boolean continueReading(UncheckedBooleanSupplier maybeMoreData) {
        cutShort = totalBytesRead() >= BYTES_IN_A_ROW || !super.continueReading(maybeMoreData);
        return !cutShort;
      }
    };
  }
}
