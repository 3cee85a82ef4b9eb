package flowproof.formats.source;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.engine.text.Faults;
import flowproof.engine.text.Literals;
import flowproof.engine.text.Misread;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object of a JSON, YAML or pickle file. Its getters refuse what is missing or of the wrong kind. */
public final class Node {
    /** Stands for null in a list. As a member, null is the same as absent. */
    public static final Object NULL = new Object();

    private final String type;
    private final int line;
    private final int column;
    private Map<String, Object> members = new LinkedHashMap<>();
    private @Nullable List<String> nulls;

    /** The type is the object's class, if the format has classes. A format without lines gives 0 for the place. */
    public Node(String type, int line, int column) {
        this.type = type;
        this.line = line;
        this.column = column;
    }

    public static Node of(Object value, String what) {
        if (value instanceof Node node) {
            return node;
        }
        throw new Misread(what + " must be an object");
    }

    public static List<?> listOf(Object value, String what) {
        if (value instanceof Object[] tuple) {
            return Arrays.asList(tuple);
        }
        if (value instanceof List<?> list) {
            return list;
        }
        throw new Misread(what + " must be a list");
    }

    public static String textOf(Object value, String what) {
        if (value instanceof String || value instanceof Number || value instanceof Boolean) {
            return value.toString();
        }
        throw new Misread(what + " must be a string or a number");
    }

    public String type() {
        return type;
    }

    public int line() {
        return line;
    }

    public int column() {
        return column;
    }

    public void put(String key, @Nullable Object value) {
        if (value != null && !value.equals(NULL)) {
            members.put(key, value);
        } else {
            if (nulls == null) {
                nulls = new ArrayList<>();
            }
            nulls.add(key);
        }
    }

    /** Takes over a map as its members, without copying it. */
    @SuppressWarnings("unchecked")
    public void adopt(Map<?, ?> state) {
        members = (Map<String, Object>) state;
    }

    /** The same members under a type. */
    public Node as(String newType) {
        Node typed = new Node(newType, line, column);
        typed.members.putAll(members);
        return typed;
    }

    public Set<String> keys() {
        return Collections.unmodifiableSet(members.keySet());
    }

    /** Also the keys whose value is null, as where YAML lists names with nothing after them. */
    public List<String> allKeys() {
        return Stream.concat(members.keySet().stream(), nulls == null ? Stream.empty() : nulls.stream())
                .toList();
    }

    public boolean has(String key) {
        return members.get(key) != null;
    }

    public Object get(String key) {
        Object value = members.get(key);
        if (value == null) {
            throw new Misread("'" + key + "' is missing" + (type.isEmpty() ? "" : " from " + type));
        }
        return value;
    }

    public String text(String key) {
        return textOf(get(key), "'" + key + "'");
    }

    public String text(String key, String fallback) {
        return has(key) ? text(key) : fallback;
    }

    public long number(String key, int width) {
        return Literals.longOf(text(key), width);
    }

    public Node node(String key) {
        return of(get(key), "'" + key + "'");
    }

    public List<?> list(String key) {
        return listOf(get(key), "'" + key + "'");
    }

    public List<?> listOrEmpty(String key) {
        return has(key) ? list(key) : List.of();
    }

    /** A list of strings, where one string may stand for a list of one, and nothing for an empty list. */
    public List<String> texts(String key) {
        List<?> items = has(key) && get(key) instanceof String one ? List.of(one) : listOrEmpty(key);
        return items.stream()
                .map(item -> textOf(item, "an item of '" + key + "'"))
                .distinct()
                .toList();
    }

    /** The objects of a list, which may be absent. */
    public List<Node> nodes(String key) {
        return listOrEmpty(key).stream()
                .map(item -> of(item, "an item of '" + key + "'"))
                .toList();
    }

    /** Reads this object, and throws {@link BadInput} with its place for a fault. */
    public <T> T read(String file, Function<Node, T> reading) {
        try {
            return reading.apply(this);
        } catch (Misread fault) {
            throw new BadInput(List.of(new Diagnostic(file, line, column, fault.reason(), "")));
        }
    }

    /** Runs a reading of this object, and notes its fault here so that the next can be read. */
    public void located(String file, Faults faults, Runnable reading) {
        try {
            reading.run();
        } catch (Misread fault) {
            faults.add(new Diagnostic(file, line, column, fault.reason(), ""));
        }
    }

    /** Refuses any other member, since it might mean something. */
    public void allowOnly(Set<String> known) {
        for (String key : members.keySet()) {
            if (!known.contains(key)) {
                throw new Misread("'" + key + "' is not a key that is known here");
            }
        }
    }
}
