package batsnet.core;

import java.util.function.ToDoubleFunction;

/**
 * One figure for each link, such as its loss rate or its mean burst length.
 *
 * @param sr source to relay
 * @param rd relay to sink
 * @param sd source to sink
 */
public record PerLink(double sr, double rd, double sd) {
  /** Asks {@code figure} for each link's value. */
  public static PerLink of(ToDoubleFunction<Link> figure) {
    return new PerLink(
        figure.applyAsDouble(Link.SR),
        figure.applyAsDouble(Link.RD),
        figure.applyAsDouble(Link.SD));
  }

  /** The figure for one link. */
  public double get(Link link) {
    return switch (link) {
      case SR -> sr;
      case RD -> rd;
      case SD -> sd;
    };
  }
}
