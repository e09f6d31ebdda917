package batsnet.internal.http;

import java.util.function.Function;

/**
 * What answers one path.
 *
 * @param changes whether it takes a POST of JSON, and so needs the right to make changes
 * @param handler runs on the server's thread; a {@code BadInputException} from it becomes a 400
 */
public record Resource(boolean changes, Function<Request, Response> handler) {
  public static Resource get(Function<Request, Response> handler) {
    return new Resource(false, handler);
  }

  public static Resource post(Function<Request, Response> handler) {
    return new Resource(true, handler);
  }
}
