package flowproof.audit.job;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import flowproof.engine.equivalence.Difference;
import flowproof.engine.equivalence.NamedVerdict;
import flowproof.engine.equivalence.Verdict;
import flowproof.engine.openflow.Origin;
import flowproof.formats.text.VerdictJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.StreamSupport;

/** A {@link NamedVerdict} in the results of jobs and in the report. A verdict's warnings are no part of either. */
final class NamedVerdictJson {
    private NamedVerdictJson() {}

    static final class Serializer extends JsonSerializer<NamedVerdict> {
        @Override
        public void serialize(NamedVerdict comparison, JsonGenerator json, SerializerProvider provider)
                throws IOException {
            json.writeStartObject();
            json.writeStringField("verdict", comparison.word());
            json.writeStringField("a", comparison.a());
            json.writeStringField("b", comparison.b());
            provider.defaultSerializeField("assumptions", comparison.verdict().assumptions(), json);
            provider.defaultSerializeField("reasons", comparison.reasons(), json);
            json.writeBooleanField("complete", comparison.isComplete());
            provider.defaultSerializeField("differences", VerdictJson.of(comparison.differences()), json);
            provider.defaultSerializeField("ports", comparison.ports(), json);
            json.writeEndObject();
        }
    }

    static final class Deserializer extends JsonDeserializer<NamedVerdict> {
        @Override
        public NamedVerdict deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            JsonNode json = context.readTree(parser);
            Map<String, String> ports = new LinkedHashMap<>();
            json.path("ports")
                    .properties()
                    .forEach(port -> ports.put(port.getKey(), port.getValue().asText()));
            return new NamedVerdict(text(json, "a"), text(json, "b"), verdict(json), ports);
        }
    }

    private static Verdict verdict(JsonNode json) {
        List<String> assumptions = texts(json, "assumptions");
        return switch (text(json, "verdict")) {
            case "equivalent" -> new Verdict.Equivalent(assumptions);
            case "different" ->
                new Verdict.Different(
                        assumptions,
                        list(json, "differences", NamedVerdictJson::difference),
                        json.required("complete").asBoolean(),
                        List.of());
            default -> new Verdict.Undecided(assumptions, texts(json, "reasons"));
        };
    }

    private static Difference difference(JsonNode json) {
        return new Difference(
                text(json, "match"),
                json.required("exact").asBoolean(),
                text(json, "packet"),
                texts(json, "given"),
                json.required("replayable").asBoolean(),
                side(json.required("a")),
                side(json.required("b")));
    }

    private static Difference.Side side(JsonNode json) {
        List<Origin> rules = new ArrayList<>();
        List<Origin> causes = new ArrayList<>();
        for (JsonNode rule : json.required("rules")) {
            Origin origin = new Origin(text(rule, "file"), rule.required("line").asInt(), text(rule, "text"));
            rules.add(origin);
            if (rule.required("cause").asBoolean()) {
                causes.add(origin);
            }
        }
        return new Difference.Side(
                list(json, "outputs", output -> new Difference.Output(text(output, "to"), texts(output, "changes"))),
                rules,
                causes,
                texts(json, "notes"));
    }

    private static String text(JsonNode json, String key) {
        return json.required(key).asText();
    }

    private static List<String> texts(JsonNode json, String key) {
        return list(json, key, JsonNode::asText);
    }

    private static <T> List<T> list(JsonNode json, String key, Function<JsonNode, T> item) {
        return StreamSupport.stream(json.required(key).spliterator(), false)
                .map(item)
                .toList();
    }
}
