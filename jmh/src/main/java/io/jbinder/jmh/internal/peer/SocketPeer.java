package io.jbinder.jmh.internal.peer;

import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Words;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.List;

/** Blocking Unix sockets with direct buffers, no framing, and a server thread for each caller. */
public final class SocketPeer implements Server {
    public static Echo.Endpoint open(Rig rig, int size) throws IOException {
        rig.start(SocketPeer.class, size);
        return () -> {
            SocketChannel socket = rig.own(SocketChannel.open(address(rig.folders())));
            ByteBuffer buffer = buffer(size);
            return seed -> {
                Words.fill(buffer, seed);
                write(socket, buffer);
                Words.require(read(socket, buffer));
                Words.check(buffer, size, seed);
            };
        };
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) throws IOException {
        int size = Integer.parseInt(arguments.get(0));
        ServerSocketChannel listener =
                ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address(folders));
        Server.spawn("acceptor", () -> {
            while (true) {
                SocketChannel socket = listener.accept();
                Server.spawn("echo", () -> serve(socket, buffer(size)));
            }
        });
    }

    private static boolean serve(SocketChannel socket, ByteBuffer buffer) throws IOException {
        try (socket) {
            while (read(socket, buffer)) {
                Words.answerInPlace(buffer);
                write(socket, buffer);
            }
        }
        return true;
    }

    private static void write(SocketChannel socket, ByteBuffer buffer) throws IOException {
        buffer.clear();
        while (buffer.hasRemaining()) {
            socket.write(buffer);
        }
    }

    private static boolean read(SocketChannel socket, ByteBuffer buffer) throws IOException {
        buffer.clear();
        while (buffer.hasRemaining()) {
            if (socket.read(buffer) < 0) {
                return false;
            }
        }
        return true;
    }

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocateDirect(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static UnixDomainSocketAddress address(Rig.Folders folders) {
        return UnixDomainSocketAddress.of(folders.files().resolve("socket"));
    }
}
