package batsnet.internal.doctor;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The outcome of one check. Each that is not {@link Verdict#OK} says what to do about it. */
public record Finding(String check, Verdict verdict, String found, @Nullable String cure) {
  /** How a finding bears on a node. */
  public enum Verdict {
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
    return new Finding(check, Verdict.OK, found, null);
  }

  static Finding note(String check, String found, String cure) {
    return new Finding(check, Verdict.NOTE, found, cure);
  }

  static Finding warn(String check, String found, String cure) {
    return new Finding(check, Verdict.WARN, found, cure);
  }
}
