package batsnet.internal.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import batsnet.internal.crypto.ChaChaPoly;
import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Jazzer's targets for what a holder of the endpoint key can put into a block or a cell. */
public final class ContentFuzzers {
  private ContentFuzzers() {}

  private static void checkName(String name) {
    assertTrue(name.matches("[ -~]{0,47}"));
  }

  /** Fields are refused, or read as a manifest that can be written and read again. */
  public static final class Manifests {
    private Manifests() {}

    public static void fuzzerTestOneInput(byte[] fields) {
      Manifest.read("a", ByteBuffer.wrap(fields)).ifPresent(read -> checkName(read.source()));
      Manifest.read("a", ByteBuffer.wrap(fields))
          .ifPresent(
              read ->
                  assertEquals(
                      Optional.of(read), Manifest.read("a", ByteBuffer.wrap(read.fields()))));
      assertTrue(Arrays.equals(fields, Utf8Paths.bytes(Utf8Paths.name(fields, 0, fields.length))));
    }
  }

  /** A block that is sealed with the right key is refused, or has its content within bounds. */
  public static final class Blocks {
    private Blocks() {}

    public static void fuzzerTestOneInput(byte[] plain) {
      byte[] block = Arrays.copyOf(plain, plain.length + ChaChaPoly.TAG_BYTES);
      if (block.length >= Limits.MIN_PAYLOAD_BYTES) {
        byte[] nonce = new byte[ChaChaPoly.NONCE_BYTES];
        ChaChaPoly.best().seal(Samples.KEY.content, nonce, block, 0, plain.length);
        Envelope.open(Samples.KEY, 0, 0, block, block.length)
            .ifPresent(
                read ->
                    assertTrue(
                        read.contentBytes() >= 0
                            && read.contentBytes() + leastOverheadBytes(read) <= block.length));
      }
    }

    /** The fields do not count, since a time from release 0.2.0 may take more bytes today. */
    private static int leastOverheadBytes(Envelope read) {
      return Envelope.overheadBytes(Manifest.of(read.manifest().name(), Manifest.UNKNOWN_SIZE));
    }
  }

  /**
   * A tunnel's cell is refused unless sealed, and yields frames that can be written and read again.
   */
  public static final class Cells {
    private static final CellCipher CIPHER = new CellCipher(Samples.KEY, 1, TunnelData.OUTWARD);

    private Cells() {}

    public static void fuzzerTestOneInput(byte[] cell) {
      if (cell.length >= CellCipher.OVERHEAD_BYTES) {
        assertNull(CIPHER.open(cell.clone()));
      }
      IpHeader header = IpHeader.read(cell);
      assertTrue(header == null || cell.length >= 20);
      List<Frame> frames = Frame.readAll(ByteBuffer.wrap(cell));
      ByteBuffer written = ByteBuffer.allocate(cell.length);
      frames.forEach(frame -> frame.write(written));
      assertEquals(frames, Frame.readAll(written.flip()));
      for (Frame frame : frames) {
        if (frame instanceof Frame.Name name) {
          checkName(name.name());
        }
      }
    }
  }

  /** A question is refused, or can be written and read again. */
  public static final class Questions {
    private Questions() {}

    public static void fuzzerTestOneInput(byte[] bytes) {
      QuestionFormat.read(bytes)
          .ifPresent(
              read ->
                  assertEquals(Optional.of(read), QuestionFormat.read(QuestionFormat.write(read))));
    }
  }

  /** A compressed block is refused, or expands within the limit. */
  public static final class CompressedBlocks {
    private CompressedBlocks() {}

    public static void fuzzerTestOneInput(byte[] stream) {
      try {
        assertTrue(
            Deflated.expand(stream, stream.length, (bytes, length) -> {})
                <= Limits.MAX_BLOCK_BYTES);
      } catch (IOException refused) {
        assertTrue(refused.getMessage().startsWith("a compressed block"));
      }
    }
  }

  /** A tree is refused, or told as entries that nest properly and within the limits. */
  public static final class Trees implements TreeParser.Listener {
    private int depth;
    private boolean inFile;

    private Trees() {}

    public static void fuzzerTestOneInput(byte[] stream) {
      Trees tree = new Trees();
      TreeParser parser = new TreeParser(tree);
      try {
        for (byte next : stream) {
          assertTrue(parser.contentLeft() == 0 || tree.inFile);
          if (parser.contentLeft() > 0) {
            parser.skipContent(1);
          } else {
            parser.accept(next);
          }
        }
        assertTrue(!parser.isComplete() || (tree.depth == 0 && !tree.inFile));
      } catch (IOException refused) {
        assertTrue(refused.getMessage().contains("malformed"));
      }
    }

    @Override
    public void folderBegins(String name, Attributes attributes) {
      assertTrue(!inFile && ++depth <= TreeFormat.MAX_DEPTH);
    }

    @Override
    public void folderEnds() {
      assertTrue(!inFile && --depth >= 0);
    }

    @Override
    public void fileBegins(String name, Attributes attributes) {
      assertTrue(!inFile && Utf8Paths.bytes(name).length <= Manifest.MAX_NAME_BYTES);
      inFile = true;
    }

    @Override
    public void fileEnds(boolean whole) {
      assertTrue(inFile);
      inFile = false;
    }
  }
}
