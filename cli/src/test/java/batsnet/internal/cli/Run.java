package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;

/** What one run of the command, inside this JVM, returned and printed. */
public record Run(int status, String out, String err) {
  /** Runs the real commands with no environment variables. */
  public static Run batsnet(String... args) {
    return of(Main.COMMANDS, Map.of(), args);
  }

  public static Run of(List<Class<?>> commands, Map<String, String> environment, String... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        new Dispatcher(commands, new PrintWriter(out), new PrintWriter(err), environment).run(args);
    return new Run(status, out.toString(), err.toString());
  }

  /** Asserts that the run succeeded, and returns its standard output. */
  public String result() {
    assertThat(status).as(err).isZero();
    return out;
  }

  /** Asserts that the run ended with status 2 and one line, and returns the cause in that line. */
  public String refusal() {
    return cause(2);
  }

  /** The same for status 1. */
  public String failure() {
    return cause(1);
  }

  private String cause(int expectedStatus) {
    assertThat(err).startsWith("batsnet: ").hasLineCount(1);
    assertThat(status).as(err).isEqualTo(expectedStatus);
    assertThat(out).isEmpty();
    return err.substring("batsnet: ".length()).strip();
  }
}
