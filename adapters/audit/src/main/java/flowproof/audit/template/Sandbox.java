package flowproof.audit.template;

import com.hubspot.jinjava.el.ext.JinjavaBeanELResolver;
import com.hubspot.jinjava.el.ext.JinjavaListELResolver;
import com.hubspot.jinjava.lib.exptest.ExpTest;
import com.hubspot.jinjava.lib.filter.Filter;
import com.hubspot.jinjava.util.ForLoop;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jinjava.javax.el.ArrayELResolver;
import jinjava.javax.el.CompositeELResolver;
import jinjava.javax.el.ELContext;
import jinjava.javax.el.ELException;
import jinjava.javax.el.ELResolver;
import jinjava.javax.el.MapELResolver;
import org.jspecify.annotations.Nullable;

/** Jinjava reaches filters and methods by reflection. This lets through only those that are listed. */
final class Sandbox extends JinjavaBeanELResolver {
    static final Set<String> OF_COLLECTIONS = Set.of("items", "keys", "values", "get", "append");

    private Sandbox() {
        super(true);
    }

    static ELResolver resolver() {
        CompositeELResolver all = new CompositeELResolver();
        List.of(new ArrayELResolver(true), new JinjavaListELResolver(true), new MapELResolver(true), new Sandbox())
                .forEach(all::add);
        return all;
    }

    @Override
    public @Nullable Object getValue(ELContext context, @Nullable Object base, Object property) {
        // A call first looks for an attribute of the method's name.
        if (base instanceof Filter || base instanceof ExpTest) {
            context.setPropertyResolved(true);
            return null;
        } else if (base != null && !(base instanceof ForLoop)) {
            throw new ELException("a plain value has no attribute or method '" + property
                    + "'; use a filter, as in text | split(',')");
        }
        return super.getValue(context, base, property);
    }

    @Override
    public Object invoke(
            ELContext context, @Nullable Object base, Object method, Class<?>[] types, Object[] arguments) {
        String name = String.valueOf(method);
        boolean isAllowed = base == null
                || (base instanceof Filter && name.equals("filter"))
                || (base instanceof ExpTest && name.startsWith("evaluate"))
                || ((base instanceof Map || base instanceof List) && OF_COLLECTIONS.contains(name));
        if (!isAllowed) {
            throw new ELException("a template cannot call " + name + "()");
        }
        return super.invoke(context, base, method, types, arguments);
    }
}
