package batsnet.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.text.KeyFile.Kind;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class KeyFileTest {
  private static final String SECRET =
      "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f";

  /** Users keep their keys, so this file must be read by every later release. */
  private static final String VERSION_1 =
      """
      # The batsnet key for the source and the sink. Keep it secret.
      batsnet-key v1 endpoint %s 1a9687b0
      """
          .formatted(SECRET);

  @Test
  void writesVersionOne() {
    var key = new KeyFile(Kind.ENDPOINT, HexFormat.of().parseHex(SECRET));

    assertThat(key.format()).isEqualTo(VERSION_1);
    assertThat(key).hasToString("endpoint key");
  }

  @Test
  void aRelaysKeyKeepsItsKind() {
    assertThat(parse(new KeyFile(Kind.RELAY, new byte[32]).format()).kind()).isEqualTo(Kind.RELAY);
  }

  @ParameterizedTest
  @EnumSource
  void everyVariantGivesTheSameKey(Variant variant) {
    assertThat(KeyFile.parse("f.key", variant.of(VERSION_1)).format()).isEqualTo(VERSION_1);
  }

  static Stream<String> survivesBeingMailedOrRetyped() {
    return Stream.of(
        VERSION_1.toUpperCase(Locale.ROOT),
        VERSION_1.replace(' ', '\t'),
        VERSION_1.replace(' ', ';'),
        VERSION_1.replace('-', '–'),
        VERSION_1.replace("0f10", "0f\n10"),
        VERSION_1.replace(SECRET, SECRET.replaceAll("....", "$0 ")));
  }

  @ParameterizedTest
  @MethodSource
  void survivesBeingMailedOrRetyped(String text) {
    assertThat(parse(text).format()).isEqualTo(VERSION_1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0a0b     | 0b0a           | the key does not match its checksum; copy it again
          endpoint | relay          | the key does not match its checksum; copy it again
          0a0b     | 0a             | the key has 70 digits, not 72; copy it again
          0a0b     | Oa0b           | the key has a character other than 0-9 and a-f; copy it again
          endpoint | sink           | the kind of key must be endpoint or relay
          v1       | v2             | a key in format v2; this batsnet reads v1
          0a0b     | batsnet-key v1; | more than one key; keep each in a file of its own
          """)
  void aRefusalGivesTheCauseAndNothingOfTheSecret(String right, String wrong, String cause) {
    assertThat(Refusal.of(() -> parse(VERSION_1.replace(right, wrong))))
        .isEqualTo("f.key:2: " + cause);
  }

  @Test
  void anotherKindOfFileIsPointedToKeygen() {
    assertThat(Refusal.of(() -> parse(SECRET)))
        .isEqualTo("f.key: not a batsnet key; make one with 'batsnet keygen DIR'");
  }

  @Test
  void theLimitIs16Kilobytes() {
    String full = VERSION_1 + " ".repeat(16_000 - VERSION_1.length());

    assertThat(parse(full).format()).isEqualTo(VERSION_1);
    assertThat(Refusal.of(() -> parse(full + " "))).endsWith("the limit is 16 kB");
  }

  private static KeyFile parse(String text) {
    return KeyFile.parse("f.key", Variant.PLAIN.of(text));
  }
}
