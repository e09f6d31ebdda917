package batsnet.internal.testbed;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.sink.Store;
import batsnet.internal.source.input.Input;
import batsnet.internal.wire.Manifest;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuditTest {
  @ParameterizedTest
  @CsvSource({
    "abc de fgh, true, true",
    "abc de fgX, false, false",
    "abc de fghi, false, false",
    "abc de, true, false",
    "aXc de, false, false"
  })
  void findsAWrongOrMissingByteInAnySinksCopy(String pieces, boolean soFar, boolean whole)
      throws IOException {
    Audit audit = new Audit();
    Store first = audit.watch(CopyStore.NOWHERE);
    Store second = audit.watch(CopyStore.NOWHERE);
    Input input = audit.watch(new Content("f", "abcdefgh".getBytes(US_ASCII)));
    input.read(0, new byte[4], 4);
    input.read(4, new byte[4], 4);

    write(first, "abcdefgh");
    write(second, pieces);

    assertThat(audit.matchesSoFar()).isEqualTo(soFar);
    assertThat(audit.passes()).isEqualTo(whole);
  }

  private static void write(Store store, String pieces) throws IOException {
    Store.Entry entry = store.create(Manifest.of("f", Manifest.UNKNOWN_SIZE));
    for (String piece : pieces.split(" ", -1)) {
      entry.append(piece.getBytes(US_ASCII), piece.length());
    }
    entry.commit();
  }
}
