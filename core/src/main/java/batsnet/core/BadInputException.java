package batsnet.core;

/** A setting or a file that cannot be used. The message is one line, written for the user. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that names the cause and, where there is one, the cure. */
  public BadInputException(String message) {
    super(message);
  }
}
