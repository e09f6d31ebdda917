package batsnet.internal.congestion;

import java.util.Locale;

/** What has mostly kept a node from sending faster. */
public enum RateLimit {
  /** It sends at the rate that it was given. */
  CAP,
  /** It sends at the rate that it has found the link to carry. */
  LINK,
  /** It waits for the next relay to pass on what that holds. */
  NEXT_HOP,
  /** It holds back, because nothing has answered its latest packets. */
  NO_ANSWER,
  /** It has nothing more to send. */
  INPUT;

  /** The name that JSON uses. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
