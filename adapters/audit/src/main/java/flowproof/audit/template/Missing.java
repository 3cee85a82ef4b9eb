package flowproof.audit.template;

import com.hubspot.jinjava.interpret.Context;
import com.hubspot.jinjava.interpret.JinjavaInterpreter;
import com.hubspot.jinjava.lib.exptest.ExpTest;
import com.hubspot.jinjava.lib.exptest.IsDefinedExpTest;
import com.hubspot.jinjava.lib.exptest.IsUndefinedExpTest;
import com.hubspot.jinjava.lib.filter.DefaultFilter;
import com.hubspot.jinjava.lib.filter.Filter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The variables and attributes that a template asked for in vain. Jinjava would take each for nothing, so that a loop over
 * a misspelt list made no rules. Only {@code default} and the tests for being defined excuse one.
 */
final class Missing {
    private final Deque<Map.Entry<String, Integer>> names = new ArrayDeque<>();

    /** The first, with its line. */
    Optional<Map.Entry<String, Integer>> first() {
        return Optional.ofNullable(names.peekFirst());
    }

    /** A context that notes them here, and unknown filters and tests too. */
    @SuppressWarnings("serial")
    Context context(Context global) {
        Context context = new Context(global) {
            @Override
            public @Nullable Filter getFilter(String name) {
                Filter filter = super.getFilter(name);
                if (filter == null) {
                    note(name);
                }
                return filter;
            }

            @Override
            public @Nullable ExpTest getExpTest(String name) {
                ExpTest test = super.getExpTest(name);
                if (test == null) {
                    note(name);
                }
                return test;
            }
        };
        context.setDynamicVariableResolver(this::note);
        for (String name : List.of("default", "d")) {
            context.registerFilter(new DefaultFilter() {
                @Override
                public String getName() {
                    return name;
                }

                @Override
                public Object filter(Object value, JinjavaInterpreter interpreter, Map<String, Object> arguments) {
                    return super.filter(excused(value), interpreter, arguments);
                }
            });
        }
        context.registerExpTest(new IsDefinedExpTest() {
            @Override
            public boolean evaluate(Object value, JinjavaInterpreter interpreter, Object... arguments) {
                return excused(value) != null;
            }
        });
        context.registerExpTest(new IsUndefinedExpTest() {
            @Override
            public boolean evaluate(Object value, JinjavaInterpreter interpreter, Object... arguments) {
                return excused(value) == null;
            }
        });
        return context;
    }

    /** A copy of a value, whose maps note the keys that they lack. */
    Object watched(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(this::watched).collect(Collectors.toCollection(ArrayList::new));
        } else if (value instanceof Map<?, ?> map) {
            Map<String, Object> copy = new Attributes();
            map.forEach((key, member) -> copy.put(key.toString(), watched(member)));
            return copy;
        }
        return value;
    }

    @SuppressWarnings("serial")
    private final class Attributes extends LinkedHashMap<String, Object> {
        @Override
        public @Nullable Object get(Object key) {
            return containsKey(key.toString()) || Sandbox.OF_COLLECTIONS.contains(key.toString())
                    ? super.get(key.toString())
                    : note(key.toString());
        }
    }

    private @Nullable Object note(String name) {
        names.add(Map.entry(name, JinjavaInterpreter.getCurrent().getLineNumber()));
        return null;
    }

    private @Nullable Object excused(@Nullable Object value) {
        if (value == null) {
            names.pollLast();
        }
        return value;
    }
}
