package batsnet.internal.http;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A request that the {@link Guard} has let through. */
public record Request(Map<String, List<String>> query, String body) {
  /** The first value of a parameter in the query. */
  public Optional<String> parameter(String name) {
    return query.getOrDefault(name, List.of()).stream().findFirst();
  }
}
