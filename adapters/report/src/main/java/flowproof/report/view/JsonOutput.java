package flowproof.report.view;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import flowproof.formats.source.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Writes maps, records, collections, numbers and booleans as JSON, and anything else as its text. */
public final class JsonOutput {
    private JsonOutput() {}

    /** An object with these keys and values, in this order. */
    public static Map<String, Object> object(Object... keysAndValues) {
        Map<String, Object> object = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            object.put((String) keysAndValues[i], keysAndValues[i + 1]);
        }
        return object;
    }

    public static void write(Object value, PrintWriter out) {
        try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
            write(value, json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).setPrettyPrinter(Json.prettyPrinter()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.println();
    }

    /** With a line end after it. */
    public static String text(Object value) {
        StringWriter text = new StringWriter();
        write(value, new PrintWriter(text));
        return text.toString();
    }

    public static Map<String, Object> components(Record value) {
        Map<String, Object> object = new LinkedHashMap<>();
        try {
            for (java.lang.reflect.RecordComponent component : value.getClass().getRecordComponents()) {
                object.put(component.getName(), component.getAccessor().invoke(value));
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        return object;
    }

    private static void write(Object value, JsonGenerator json) throws IOException {
        if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                json.writeFieldName(String.valueOf(entry.getKey()));
                write(entry.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof Collection<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(item, json);
            }
            json.writeEndArray();
        } else if (value instanceof Optional<?> optional) {
            if (optional.isPresent()) {
                write(optional.get(), json);
            } else {
                json.writeNull();
            }
        } else if (value instanceof Record data) {
            write(components(data), json);
        } else if (value instanceof Number || value instanceof Boolean) {
            json.writeRawValue(value.toString());
        } else {
            json.writeString(value.toString());
        }
    }
}
