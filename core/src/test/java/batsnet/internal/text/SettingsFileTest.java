package batsnet.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.text.SettingsFile.Entry;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsFileTest {
  private static final Set<String> NAMES = Set.of("to", "rate", "key", "batch-size");

  @ParameterizedTest
  @EnumSource
  void everyVariantGivesTheSameSettings(Variant variant) {
    byte[] file = variant.of("to = [::1]:7700\nto = sink\nkey = my keys/relay.key\n");

    assertThat(parse(file).stream().map(entry -> entry.name() + "=" + entry.value()))
        .containsExactly("to=[::1]:7700", "to=sink", "key=my keys/relay.key");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "batch-size=32",
        "BATCH_SIZE = 32",
        "Batch size: 32",
        "batch–size = 32",
        "--batch-size=32",
        "batch-size;32",
        "batch-size\t32",
        "batch-size\t=\t32",
        "batch-size = \"32\"",
        "batch-size = “32” # was 16",
        "batch-size = 32 # was 16"
      })
  void readsALineHoweverItIsSpelled(String line) {
    assertThat(parse("[relay]\n; a comment\n" + line))
        .containsExactly(new Entry("batch-size", "32", "f.conf:3"));
  }

  @Test
  void aHashSignCanBePartOfAValue() {
    assertThat(parse("key = a#b\nkey = 'a #b'").stream().map(Entry::value))
        .containsExactly("a#b", "a #b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          rtae = 1mbit       | unknown setting 'rtae'; did you mean 'rate'?
          batchsise = 8      | unknown setting 'batchsise'; did you mean 'batch-size'?
          colour = red       | unknown setting 'colour'
          rate =             | rate has no value
          rate = # undecided | rate has no value
          rate 1mbit         | expected 'name = value', or # before a comment
          to sink            | expected 'name = value', or # before a comment
          batch size sixteen | expected 'name = value', or # before a comment
          key = "secret      | the value of key must end with its closing quote
          key = caf\uFFFD    | the value of key is not UTF-8; save the file as UTF-8
          """)
  void aRefusalGivesTheLineAndTheCause(String line, String cause) {
    assertThat(Refusal.of(() -> parse("# comment\n\n" + line))).isEqualTo("f.conf:3: " + cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "key q3ZrT8mWx1LkP0aB7cD9eQ==",
        "kye Zr:T8",
        "key Zr\t# was shorter",
        "keyq3Zr;T8",
        "ZrTmWxLk==",
        "ZrTmWxLk= # the token"
      })
  void aValueThatLooksLikePartOfANameIsNotRepeated(String line) {
    assertThat(Refusal.of(() -> parse(line))).startsWith("f.conf:1: ").doesNotContain("Zr");
  }

  @Test
  void aTitleCanOnlyStandAboveTheSettings() {
    assertThat(Refusal.of(() -> parse("to = sink\nnorth mast"))).startsWith("f.conf:2: expected");
  }

  @Test
  void theLimitIs256Kilobytes() {
    assertThat(parse("to = sink" + "\n".repeat(256_000 - 9))).hasSize(1);
    assertThat(Refusal.of(() -> parse(new byte[256_001]))).endsWith("the limit is 256 kB");
  }

  private static List<Entry> parse(String text) {
    return parse(Variant.PLAIN.of(text));
  }

  private static List<Entry> parse(byte[] content) {
    return SettingsFile.parse("f.conf", content, NAMES);
  }
}
