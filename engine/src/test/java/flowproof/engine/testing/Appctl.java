package flowproof.engine.testing;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What ovs-appctl does, without a process for each command. */
public record Appctl(UnixSocket connection) {
    private static final JsonFactory JSON = new JsonFactory();

    /** The arguments must need no escapes. */
    public String call(String command, String... arguments) throws IOException {
        String quoted = Stream.of(arguments).map(word -> '"' + word + '"').collect(Collectors.joining(","));
        connection.write(("{\"id\":0,\"method\":\"" + command + "\",\"params\":[" + quoted + "]}")
                .getBytes(StandardCharsets.UTF_8));
        Map<String, String> reply = new HashMap<>();
        try (JsonParser parser = JSON.createParser(nextObject())) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.VALUE_STRING) {
                    reply.put(parser.currentName(), parser.getText());
                }
            }
        }
        if (reply.containsKey("error")) {
            throw new IllegalStateException(command + ": " + reply.get("error"));
        }
        return reply.getOrDefault("result", "");
    }

    /** A reply is a flat object, so it ends at the first brace outside a string. */
    private String nextObject() throws IOException {
        StringBuilder text = new StringBuilder();
        boolean inString = false;
        while (true) {
            char next = (char) connection.read();
            text.append(next);
            if (next == '\\') {
                text.append((char) connection.read());
            } else if (next == '"') {
                inString = !inString;
            } else if (next == '}' && !inString) {
                return text.toString();
            }
        }
    }
}
