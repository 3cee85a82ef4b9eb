package flowproof.release;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Writes what a compiled program can link against as lines, {@code TYPE DECLARATION}: a type's kind, its supertypes,
 * and its public members, inherited ones too. A build keeps a line if it gives the same line for that type.
 *
 * <p>To record a release, run this class on its jars, with the names of its public classes as arguments. {@code
 * TYPE#METHOD} names a method of a class that is otherwise not public.
 */
final class Signatures {
    /** One line, and the types that it names. */
    private record Signature(String line, String member, List<Type> types) {}

    private Signatures() {}

    public static void main(String[] roots) throws ClassNotFoundException {
        reachableFrom(List.of(roots)).forEach(System.out::println);
    }

    /** The lines of the roots and, transitively, of the project's types that those lines name. */
    static SortedSet<String> reachableFrom(List<String> roots) throws ClassNotFoundException {
        Deque<Signature> open = new ArrayDeque<>();
        for (String root : roots) {
            String[] parts = root.split("#");
            signatures(load(parts[0])).stream()
                    .filter(signature -> parts.length == 1 || signature.member().equals(parts[1]))
                    .forEach(open::add);
        }
        SortedSet<String> lines = new TreeSet<>();
        Set<Class<?>> seen = new HashSet<>();
        while (!open.isEmpty()) {
            Signature signature = open.pop();
            lines.add(signature.line());
            signature.types().stream()
                    .flatMap(Signatures::classesIn)
                    .filter(type -> isOurs(type) && seen.add(type))
                    .forEach(type -> open.addAll(signatures(type)));
        }
        return lines;
    }

    /** The recorded lines that this build does not give. */
    static List<String> missing(List<String> recorded) {
        Set<String> present = recorded.stream()
                .map(line -> line.split(" ")[0])
                .distinct()
                .flatMap(name -> find(name).stream())
                .flatMap(type -> signatures(type).stream())
                .map(Signature::line)
                .collect(toSet());
        return recorded.stream().filter(line -> !present.contains(line)).toList();
    }

    /** The abstract methods that recorded interfaces have gained. A class that was compiled earlier would lack them. */
    static List<String> newlyAbstract(Collection<String> recorded) {
        return recorded.stream()
                .filter(line -> line.endsWith(" interface"))
                .flatMap(line -> find(line.split(" ")[0]).stream())
                .filter(type -> !type.isSealed())
                .flatMap(type -> Stream.of(type.getMethods())
                        .filter(method -> Modifier.isAbstract(method.getModifiers()))
                        .map(method -> signature(type, method).line()))
                .filter(line -> !recorded.contains(line))
                .toList();
    }

    private static Optional<Class<?>> find(String name) {
        try {
            return Optional.of(load(name));
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    private static Class<?> load(String name) throws ClassNotFoundException {
        return Class.forName(name, false, Signatures.class.getClassLoader());
    }

    /** None for a type that is not public. */
    private static List<Signature> signatures(Class<?> type) {
        if (!Modifier.isPublic(type.getModifiers())) {
            return List.of();
        }
        String name = type.getName();
        List<Signature> all = new ArrayList<>();
        // A caller reaches the cases of a sealed type by instanceof, though no member names them.
        List<Type> cases = type.isSealed() ? List.of(type.getPermittedSubclasses()) : List.of();
        all.add(new Signature(name + (type.isInterface() ? " interface" : " class"), "", cases));
        supertypes(type)
                .filter(parent -> parent != Object.class && Modifier.isPublic(parent.getModifiers()))
                .forEach(parent -> all.add(new Signature(name + " is " + parent.getName(), "", List.of(parent))));
        for (Field field : type.getFields()) {
            String line = name + " " + field.getName() + result(field, field.getGenericType());
            all.add(new Signature(line, field.getName(), List.of(field.getGenericType())));
        }
        for (Constructor<?> constructor : type.getConstructors()) {
            all.add(signature(type, constructor));
        }
        for (Method method : type.getMethods()) {
            if (isOurs(method.getDeclaringClass()) && !method.isSynthetic() && !isOfObject(method)) {
                all.add(signature(type, method));
            }
        }
        return all;
    }

    private static Signature signature(Class<?> owner, Executable member) {
        String name = member instanceof Method ? member.getName() : "new";
        Type result = member.getAnnotatedReturnType().getType();

        List<Type> types = new ArrayList<>(List.of(member.getGenericParameterTypes()));
        String parameters = types.stream().map(Type::getTypeName).collect(joining(", ", "(", ")"));
        types.add(result);
        types.addAll(List.of(member.getGenericExceptionTypes()));
        String line = owner.getName() + " " + name + parameters;
        return new Signature(member instanceof Method ? line + result(member, result) : line, name, types);
    }

    private static String result(Member member, Type type) {
        return ": " + type.getTypeName() + (Modifier.isStatic(member.getModifiers()) ? " static" : "");
    }

    private static Stream<Class<?>> supertypes(Class<?> type) {
        return Stream.concat(Stream.<Class<?>>ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .flatMap(parent ->
                        isOurs(parent) ? Stream.concat(Stream.of(parent), supertypes(parent)) : Stream.of(parent));
    }

    private static Stream<Class<?>> classesIn(Type type) {
        if (type instanceof Class<?> plain) {
            return plain.isArray() ? classesIn(plain.componentType()) : Stream.of(plain);
        }
        Stream<Type> parts = Stream.empty();
        if (type instanceof ParameterizedType generic) {
            parts = Stream.concat(Stream.of(generic.getRawType()), Stream.of(generic.getActualTypeArguments()));
        } else if (type instanceof WildcardType wildcard) {
            parts = Stream.concat(Stream.of(wildcard.getUpperBounds()), Stream.of(wildcard.getLowerBounds()));
        } else if (type instanceof GenericArrayType array) {
            parts = Stream.of(array.getGenericComponentType());
        }
        return parts.flatMap(Signatures::classesIn);
    }

    private static boolean isOurs(Class<?> type) {
        return type.getName().startsWith("flowproof.");
    }

    /** Such a method links whether or not the class overrides it. */
    private static boolean isOfObject(Method method) {
        return Stream.of(Object.class.getMethods())
                .anyMatch(inherited -> inherited.getName().equals(method.getName())
                        && List.of(inherited.getParameterTypes()).equals(List.of(method.getParameterTypes())));
    }
}
