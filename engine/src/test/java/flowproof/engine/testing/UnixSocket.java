package flowproof.engine.testing;

import java.io.Closeable;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;

/** A Unix socket whose reads give up, because a switch may hang as well as die. */
public final class UnixSocket implements Closeable {
    private static final long PATIENCE_MILLIS = 20_000;

    private final SocketChannel channel;
    private final Selector selector;
    private final ByteBuffer received = ByteBuffer.allocate(1 << 16).flip();

    public UnixSocket(Path socket) throws IOException {
        channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
        selector = Selector.open();
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    }

    public void write(byte[] bytes) throws IOException {
        for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
            channel.write(rest);
        }
    }

    public byte read() throws IOException {
        while (!received.hasRemaining()) {
            selector.selectedKeys().clear();
            if (selector.select(PATIENCE_MILLIS) == 0 || channel.read(received.clear()) < 0) {
                throw new IOException("the switch does not answer");
            }
            received.flip();
        }
        return received.get();
    }

    public ByteBuffer read(int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        while (bytes.hasRemaining()) {
            bytes.put(read());
        }
        return bytes.flip();
    }

    @Override
    public void close() throws IOException {
        selector.close();
        channel.close();
    }
}
