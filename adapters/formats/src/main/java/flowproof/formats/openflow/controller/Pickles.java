package flowproof.formats.openflow.controller;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Misread;
import flowproof.formats.source.Node;
import flowproof.formats.source.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import net.razorvine.pickle.IObjectConstructor;
import net.razorvine.pickle.Opcodes;
import net.razorvine.pickle.PickleException;
import net.razorvine.pickle.PickleUtils;
import net.razorvine.pickle.Unpickler;
import org.jspecify.annotations.Nullable;

/**
 * Loads a Python pickle as plain data. Every name that it imports is checked against a list and becomes an inert
 * {@link Node}, so nothing in the file is run, and no Java class is looked up.
 */
public final class Pickles extends Unpickler {
    private static final Pattern OPENFLOW_MODULE =
            Pattern.compile("(ryu|os_ken)\\.ofproto\\.(ofproto_v1_[345]_parser|nx_actions)");
    private static final Set<String> PYTHON_MODULES =
            Set.of("copy_reg", "copyreg", "__builtin__", "builtins", "_codecs");
    private static final Set<String> PYTHON_NAMES =
            Set.of("_reconstructor", "__newobj__", "object", "tuple", "list", "bytearray", "bytes", "encode");

    private final Bytes bytes;

    /** Most of a pickle refers back to earlier values, and the library's general way of doing that is slow. */
    private final List<@Nullable Object> remembered = new ArrayList<>();

    private Pickles(Bytes bytes) {
        this.bytes = bytes;
    }

    private record Imported(String name) implements IObjectConstructor {
        @Override
        public Object construct(Object[] arguments) {
            if (arguments.length > 0 && arguments[0] instanceof Imported type) {
                return new Node(type.name(), 0, 0);
            }
            boolean isBytes = name.equals("encode") || name.startsWith("byte");
            return isBytes ? (arguments.length > 0 ? arguments[0] : "") : new Node(name, 0, 0);
        }
    }

    public static Object load(Source source) throws IOException {
        // The library reads byte by byte, and the streams of the JDK lock on each.
        Bytes bytes = new Bytes(source.bytes().readAllBytes());
        try {
            Object loaded = new Pickles(bytes).load(bytes);
            if (bytes.at < bytes.data.length
                    && !new String(bytes.data, bytes.at, bytes.data.length - bytes.at, StandardCharsets.ISO_8859_1)
                            .isBlank()) {
                throw new BadInput(source.name(), "more data follows the end of the pickle");
            }
            return loaded == null ? Node.NULL : loaded;
        } catch (Misread refused) {
            throw new BadInput(source.name(), refused.reason());
        } catch (IOException
                | PickleException
                | ClassCastException
                | IndexOutOfBoundsException
                | IllegalArgumentException
                | NegativeArraySizeException
                | NullPointerException
                | StackOverflowError e) {
            throw new BadInput(source.name(), "is a damaged or cut-off pickle, at byte " + bytes.at);
        }
    }

    @Override
    protected Object dispatch(short opcode) throws IOException {
        switch (opcode) {
            case Opcodes.GET -> stack.add(recall(bytes.number()));
            case Opcodes.BINGET -> stack.add(recall(bytes.read()));
            case Opcodes.LONG_BINGET -> stack.add(recall(bytes.littleEndian()));
            case Opcodes.PUT -> remember(bytes.number());
            case Opcodes.BINPUT -> remember(bytes.read());
            case Opcodes.LONG_BINPUT -> remember(bytes.littleEndian());
            case Opcodes.MEMOIZE -> remember(remembered.size());
            case Opcodes.INT -> {
                return bytes.skipZero() ? push(0) : super.dispatch(opcode);
            }
            case Opcodes.BINSTRING,
                    Opcodes.BINUNICODE,
                    Opcodes.BINBYTES,
                    Opcodes.LONG4,
                    Opcodes.BINUNICODE8,
                    Opcodes.BINBYTES8,
                    Opcodes.BYTEARRAY8 -> {
                bytes.checkLength();
                return super.dispatch(opcode);
            }
            case Opcodes.GLOBAL -> stack.add(imported(PickleUtils.readline(input), PickleUtils.readline(input)));
            case Opcodes.STACK_GLOBAL -> {
                String name = (String) stack.pop();
                stack.add(imported((String) stack.pop(), name));
            }
            case Opcodes.BUILD -> {
                Map<?, ?> state = (Map<?, ?>) stack.pop();
                ((Node) stack.peek()).adopt(state);
            }
            case Opcodes.INST,
                    Opcodes.OBJ,
                    Opcodes.PERSID,
                    Opcodes.BINPERSID,
                    Opcodes.EXT1,
                    Opcodes.EXT2,
                    Opcodes.EXT4 ->
                throw new Misread("the pickle uses an instruction (" + opcode + ") that no ruleset needs");
            default -> {
                return super.dispatch(opcode);
            }
        }
        return NO_RETURN_VALUE;
    }

    private Object push(Object value) {
        stack.add(value);
        return NO_RETURN_VALUE;
    }

    private @Nullable Object recall(int index) {
        return remembered.get(index);
    }

    private void remember(int index) {
        Objects.checkIndex(index, bytes.data.length);
        while (remembered.size() <= index) {
            remembered.add(null);
        }
        remembered.set(index, stack.peek());
    }

    private static Imported imported(String module, String name) {
        if (OPENFLOW_MODULE.matcher(module).matches()
                || (PYTHON_MODULES.contains(module) && PYTHON_NAMES.contains(name))) {
            return new Imported(name);
        }
        throw new Misread("the pickle names " + module + "." + name
                + ", which is none of Ryu's or os-ken's classes for OpenFlow 1.3 to 1.5");
    }

    private static final class Bytes extends InputStream {
        private final byte[] data;
        private int at;

        Bytes(byte[] data) {
            this.data = data;
        }

        /** Decimal digits up to a line feed. */
        int number() {
            int value = 0;
            for (byte digit = data[at++]; digit != '\n'; digit = data[at++]) {
                value = value * 10 + Objects.checkIndex(digit - '0', 10);
            }
            return value;
        }

        int littleEndian() {
            at += Integer.BYTES;
            return ByteBuffer.wrap(data, at - Integer.BYTES, Integer.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .getInt();
        }

        /** The library allocates what a length asks for before it reads. */
        void checkLength() {
            Objects.checkIndex(littleEndian(), data.length);
            at -= Integer.BYTES;
        }

        boolean skipZero() {
            boolean isZero = data[at] == '0' && data[at + 1] == '\n';
            at += isZero ? 2 : 0;
            return isZero;
        }

        @Override
        public int read() {
            return at < data.length ? data[at++] & 0xff : -1;
        }

        @Override
        public int read(byte[] target, int offset, int length) {
            int count = Math.min(length, data.length - at);
            System.arraycopy(data, at, target, offset, count);
            at += count;
            return count == 0 && length > 0 ? -1 : count;
        }
    }
}
