package flowproof.formats.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads JSON into {@link Node}s, lists, strings, booleans and numbers. */
public final class Json {
    private Json() {}

    /** All documents of a text, one after another. Prompts and comment lines may stand around them. */
    public static List<Object> documents(Source source) throws IOException {
        source.expectText();
        StringBuilder text = new StringBuilder();
        for (Lines lines = new Lines(source); lines.next(); ) {
            String line = lines.text();
            String stripped = line.strip();
            boolean isJson = stripped.startsWith("{") || stripped.startsWith("\"");
            text.append(!isJson && (stripped.startsWith("#") || Lines.isPrompt(stripped)) ? "" : line)
                    .append('\n');
        }
        JsonFactory factory = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
        try (JsonParser parser = factory.createParser(text.toString())) {
            List<Object> documents = new ArrayList<>();
            while (parser.nextToken() != null) {
                documents.add(value(parser));
            }
            return documents;
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String cause = e.getOriginalMessage().replaceAll(" \\((start marker at|for \\w+ starting at) .*", "");
            throw new BadInput(List.of(new Diagnostic(
                    source.name(),
                    at == null ? 0 : at.getLineNr(),
                    at == null ? 0 : at.getColumnNr(),
                    "not valid JSON: " + cause,
                    "")));
        }
    }

    private static Object value(JsonParser parser) throws IOException {
        switch (parser.currentToken()) {
            case START_OBJECT -> {
                JsonLocation at = parser.currentTokenLocation();
                Node node = new Node("", at.getLineNr(), at.getColumnNr());
                while (parser.nextToken() != JsonToken.END_OBJECT) {
                    String key = parser.currentName();
                    parser.nextToken();
                    node.put(key, value(parser));
                }
                return node;
            }
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(parser));
                }
                return items;
            }
            case VALUE_NULL -> {
                return Node.NULL;
            }
            case VALUE_STRING -> {
                return parser.getText();
            }
            case VALUE_TRUE, VALUE_FALSE -> {
                return parser.getBooleanValue();
            }
            default -> {
                return parser.getNumberValue();
            }
        }
    }
}
