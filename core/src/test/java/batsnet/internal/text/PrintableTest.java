package batsnet.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PrintableTest {
  @Test
  void escapesWhatATerminalWouldActOn() {
    assertThat(Printable.of("a\033[2J\r\u202E\uD800z"))
        .isEqualTo("a\\u{1b}[2J\\u{d}\\u{202e}\\u{d800}z");
  }

  @Test
  void leavesEveryScriptAlone() {
    assertThat(Printable.of("café 雨 📡")).isEqualTo("café 雨 📡");
  }

  @Test
  void aLongPathLosesItsMiddleAndKeepsTheFilesName() {
    assertThat(Printable.of("/srv/" + "📡\n/".repeat(200) + "survey.csv"))
        .startsWith("/srv/📡\\u{a}/")
        .contains("...")
        .endsWith("/survey.csv")
        .doesNotContain("\\u{d")
        .hasSizeLessThan(280);
  }

  @Test
  void cutsLongTextBetweenCharacters() {
    assertThat(Printable.of("x".repeat(255))).hasSize(255);
    assertThat(Printable.quoted("x" + "📡".repeat(99))).isEqualTo("'x" + "📡".repeat(20) + "...'");
  }
}
