package batsnet.internal.cli;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonNull;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;

/** Records as JSON: names in snake case, enums as they print, NaN and infinities as null. */
final class Json {
  private static final JsonSerializer<Double> FINITE =
      (value, type, context) ->
          Double.isFinite(value) ? new JsonPrimitive(value) : JsonNull.INSTANCE;

  private static final JsonSerializer<Object> AS_PRINTED =
      (value, type, context) -> new JsonPrimitive(value.toString());

  private static final Gson GSON =
      new GsonBuilder()
          .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
          .registerTypeAdapter(double.class, FINITE)
          .registerTypeAdapter(Double.class, FINITE)
          .registerTypeHierarchyAdapter(Enum.class, AS_PRINTED)
          .serializeNulls()
          .disableHtmlEscaping()
          .create();

  private Json() {}

  static String of(Record value) {
    return GSON.toJson(value);
  }
}
