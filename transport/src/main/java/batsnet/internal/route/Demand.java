package batsnet.internal.route;

/** How hard a flow presses, which decides how its route is chosen and watched. */
public enum Demand {
  /** It has nothing to send, so its route gets little attention. */
  IDLE,
  /** It sends what it is given. Links can be timed beside it, and it takes the cheapest route. */
  LIVE,
  /** It fills its route. Links can be timed only while it pauses, and {@link Trials} choose. */
  BULK
}
