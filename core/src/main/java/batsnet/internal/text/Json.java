package batsnet.internal.text;

import batsnet.core.BadInputException;
import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import com.google.gson.Strictness;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Records as JSON: names in snake case, enums as they print, NaN and infinities as null. */
public final class Json {
  private static final JsonSerializer<Object> AS_PRINTED =
      (value, type, context) -> new JsonPrimitive(value.toString());

  private static final Gson GSON =
      new GsonBuilder()
          .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
          .registerTypeAdapter(double.class, new Finite())
          .registerTypeAdapter(Double.class, new Finite())
          .registerTypeHierarchyAdapter(Enum.class, AS_PRINTED)
          .serializeNulls()
          .disableHtmlEscaping()
          .create();

  private Json() {}

  /** A byte of a file name that is not UTF-8 is written as the escape of its lone surrogate. */
  public static String of(Record value) {
    var json = new StringBuilder();
    for (int c : GSON.toJson(value).codePoints().toArray()) {
      json.append(Utf8Paths.isRawByte(c) ? "\\u" + Integer.toHexString(c) : Character.toString(c));
    }
    return json.toString();
  }

  public static String of(Map<String, String> members) {
    return GSON.toJson(members);
  }

  /**
   * A record's fields as text, with lists left out and nothing for null. A field of a field is
   * named by both, as in {@code loss_sr}.
   */
  public static Map<String, String> flatten(Record value) {
    Map<String, String> cells = new LinkedHashMap<>();
    flatten("", GSON.toJsonTree(value), cells);
    return cells;
  }

  private static void flatten(String name, JsonElement value, Map<String, String> cells) {
    if (value instanceof JsonObject object) {
      object
          .asMap()
          .forEach(
              (key, member) -> flatten(name.isEmpty() ? key : name + "_" + key, member, cells));
    } else if (!value.isJsonArray()) {
      cells.put(name, value.isJsonNull() ? "" : value.getAsString());
    }
  }

  /** One object with the fields of all the records. Of two with one name, the later holds. */
  public static String merged(List<? extends Record> parts) {
    JsonObject all = new JsonObject();
    parts.forEach(part -> all.asMap().putAll(GSON.toJsonTree(part).getAsJsonObject().asMap()));
    return GSON.toJson(all);
  }

  /** Writes text that is known to be JSON on one line, with its control characters escaped. */
  public static String compact(String json) {
    return GSON.toJson(JsonParser.parseString(json));
  }

  /** Reads what {@link #of} wrote, if the text is that. An absent member becomes null or 0. */
  public static <T extends Record> Optional<T> read(String text, Class<T> type) {
    try {
      return Optional.ofNullable(GSON.fromJson(text, type));
    } catch (JsonParseException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  /** Reads an object of strings and numbers, in order, and with any repeated names. */
  public static List<Map.Entry<String, String>> members(String text) {
    List<Map.Entry<String, String>> members = new ArrayList<>();
    try (var reader = new JsonReader(new StringReader(text))) {
      reader.setStrictness(Strictness.STRICT);
      reader.beginObject();
      while (reader.hasNext()) {
        members.add(Map.entry(reader.nextName(), reader.nextString()));
      }
      reader.endObject();
      if (reader.peek() != JsonToken.END_DOCUMENT) {
        throw new IOException("text follows the object");
      }
      return members;
    } catch (IOException | IllegalStateException e) {
      throw new BadInputException("expected one JSON object whose values are strings or numbers");
    }
  }

  private static final class Finite extends TypeAdapter<Double> {
    @Override
    public void write(JsonWriter out, Double value) throws IOException {
      out.value(value != null && Double.isFinite(value) ? value : null);
    }

    @Override
    public Double read(JsonReader in) throws IOException {
      if (in.peek() != JsonToken.NULL) {
        return in.nextDouble();
      }
      in.nextNull();
      return Double.NaN;
    }
  }
}
