package batsnet.internal.doctor;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The outcome of one check. Each that is not {@link Severity#OK} says what to do about it. */
public record Finding(String check, Severity verdict, String found, @Nullable String cure) {
  /** How a finding bears on a node. */
  public enum Severity {
    OK,
    /** It depends on something that cannot be seen from here. */
    NOTE,
    /** A node will lose packets or speed. */
    WARN;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Finding ok(String check, String found) {
    return new Finding(check, Severity.OK, found, null);
  }

  static Finding note(String check, String found, String cure) {
    return new Finding(check, Severity.NOTE, found, cure);
  }

  static Finding warn(String check, String found, String cure) {
    return new Finding(check, Severity.WARN, found, cure);
  }
}
