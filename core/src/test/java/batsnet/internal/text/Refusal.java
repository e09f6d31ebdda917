package batsnet.internal.text;

import static org.junit.jupiter.api.Assertions.assertThrows;

import batsnet.core.BadInputException;
import org.junit.jupiter.api.function.Executable;

/** What a user is told about bad input. */
public final class Refusal {
  private Refusal() {}

  /** The message with which {@code reading} is refused, as it must be. */
  public static String of(Executable reading) {
    return assertThrows(BadInputException.class, reading).getMessage();
  }
}
