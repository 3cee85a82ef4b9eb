package flowproof.formats.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.PrettyPrinter;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON into {@link Node}s, lists, strings, booleans and numbers. */
public final class Json {
    private Json() {}

    /** With no space before a colon, as jq prints it and people's patterns expect. It serves one document. */
    public static PrettyPrinter prettyPrinter() {
        return new DefaultPrettyPrinter(
                Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER));
    }

    /** All documents of a text, one after another. Prompts and comment lines may stand around them. */
    public static List<Object> documents(Source source) throws IOException {
        return documents(source, false, new SkippedLines());
    }

    /** As {@link #documents}, but a member that is null stays among its object's keys, so that it can be refused. */
    public static List<Object> documentsWithNulls(Source source, SkippedLines skipped) throws IOException {
        return documents(source, true, skipped);
    }

    private static List<Object> documents(Source source, boolean keepsNulls, SkippedLines skipped) throws IOException {
        String text = JsonPaste.text(source, skipped);
        JsonFactory factory = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
        try (JsonParser parser = factory.createParser(text)) {
            try {
                List<Object> documents = new ArrayList<>();
                while (parser.nextToken() != null) {
                    documents.add(value(parser, keepsNulls));
                }
                return documents;
            } catch (JsonProcessingException e) {
                // A limit that was passed comes without a place.
                JsonLocation at = e.getLocation() == null ? parser.currentLocation() : e.getLocation();
                String cause = e.getOriginalMessage()
                        .replaceAll(" \\((start marker at|for \\w+ starting at) .*|: enable `.*|, from `[^`]*`", "");
                throw new BadInput(List.of(new Diagnostic(
                        source.name(), at.getLineNr(), at.getColumnNr(), "not valid JSON: " + cause, "")));
            }
        }
    }

    private static Object value(JsonParser parser, boolean keepsNulls) throws IOException {
        switch (parser.currentToken()) {
            case START_OBJECT -> {
                JsonLocation at = parser.currentTokenLocation();
                Node node = new Node("", at.getLineNr(), at.getColumnNr());
                Map<String, @Nullable Object> members = new LinkedHashMap<>();
                while (parser.nextToken() != JsonToken.END_OBJECT) {
                    String key = parser.currentName();
                    if (parser.nextToken() != JsonToken.VALUE_NULL) {
                        members.put(key, value(parser, keepsNulls));
                    } else if (keepsNulls) {
                        members.put(key, null);
                    }
                }
                node.adopt(members);
                return node;
            }
            case START_ARRAY -> {
                List<Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(parser, keepsNulls));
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
