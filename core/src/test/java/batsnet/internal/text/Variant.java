package batsnet.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.function.UnaryOperator;

/** Ways of saving a file that must not change what any reader makes of it. */
public enum Variant {
  PLAIN(UTF_8, text -> text),
  BYTE_ORDER_MARK(UTF_8, text -> "\uFEFF" + text),
  UTF_16_LITTLE_ENDIAN(UTF_16LE, text -> "\uFEFF" + text.replace("\n", "\r\n")),
  UTF_16_BIG_ENDIAN(UTF_16BE, text -> "\uFEFF" + text),
  UTF_16_LITTLE_ENDIAN_UNMARKED(UTF_16LE, text -> text),
  UTF_16_BIG_ENDIAN_UNMARKED(UTF_16BE, text -> text),
  LATIN_1_COMMENT(ISO_8859_1, text -> "# Zürich\n" + text + "  # à bientôt\n"),
  CRLF(UTF_8, text -> text.replace("\n", "\r\n")),
  CR(UTF_8, text -> text.replace('\n', '\r')),
  NO_LAST_LINE_END(UTF_8, String::strip),
  STRAY_SPACES(UTF_8, text -> "  " + text.replace("\n", "  \n ")),
  PASTED_SPACES(UTF_8, text -> text.replace(' ', '\u00A0').replace("\n", "\u200B\u00A0\n")),
  BLANK_ROWS(UTF_8, text -> "\n" + text.replace("\n", "\n\n \t\n")),
  TITLE(UTF_8, text -> "Field trial, north mast\n\n" + text),
  CODE_FENCE(UTF_8, text -> "```text\n" + text + "```\n");

  private final Charset charset;
  private final UnaryOperator<String> change;

  Variant(Charset charset, UnaryOperator<String> change) {
    this.charset = charset;
    this.change = change;
  }

  public byte[] of(String text) {
    return change.apply(text).getBytes(charset);
  }
}
