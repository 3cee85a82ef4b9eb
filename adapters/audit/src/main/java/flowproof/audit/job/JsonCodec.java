package flowproof.audit.job;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.module.SimpleModule;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.family.Constraint;
import flowproof.formats.source.Json;
import java.io.IOException;
import java.io.Writer;

/** Writes records as JSON and reads them back, with their components in snake case. */
public final class JsonCodec {
    private static final ObjectMapper MAPPER =
            new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

    /** Lends the engine's constraints a tag, as the engine knows no JSON. */
    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    private interface Tagged {}

    static {
        MAPPER.registerModule(new SimpleModule()
                .addSerializer(NamedVerdict.class, new NamedVerdictJson.Serializer())
                .addDeserializer(NamedVerdict.class, new NamedVerdictJson.Deserializer()));
        MAPPER.addMixIn(Constraint.class, Tagged.class).registerSubtypes(Constraint.class.getPermittedSubclasses());
        MAPPER.getFactory()
                .setStreamReadConstraints(StreamReadConstraints.builder()
                        .maxStringLength(Integer.MAX_VALUE)
                        .build());
    }

    private JsonCodec() {}

    public static void print(Object value, Writer out) throws IOException {
        MAPPER.writer(Json.prettyPrinter())
                .without(com.fasterxml.jackson.core.JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                .writeValue(out, value);
        out.write('\n');
    }

    public static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    public static <T> T read(String text, Class<T> type) {
        try {
            return MAPPER.readValue(text, type);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }

    static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    public static <T> T read(JsonNode tree, Class<T> type) {
        return MAPPER.convertValue(tree, type);
    }
}
