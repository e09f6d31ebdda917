package batsnet.internal.http;

import java.util.function.Function;

/**
 * What answers one path.
 *
 * @param changes whether it takes a POST of JSON, and so needs the right to make changes
 * @param handler runs on the server's thread; a {@code BadInputException} from it becomes a 400
 */
public record Route(boolean changes, Function<Request, Response> handler) {
  public static Route get(Function<Request, Response> handler) {
    return new Route(false, handler);
  }

  public static Route post(Function<Request, Response> handler) {
    return new Route(true, handler);
  }
}
