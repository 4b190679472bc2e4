package io.jbinder.jmh.internal.peer;

import io.jbinder.jmh.internal.rig.Echo;
import io.jbinder.jmh.internal.rig.Rig;
import io.jbinder.jmh.internal.rig.Server;
import io.jbinder.jmh.internal.rig.Words;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.rmi.Remote;
import java.rmi.RemoteException;
import java.rmi.server.UnicastRemoteObject;
import java.util.List;

/** Java RMI over TCP on the loopback interface. The stub travels in a file, so there is no registry. */
public final class RmiPeer implements Server {
    public interface Service extends Remote {
        byte[] echo(byte[] request) throws RemoteException;
    }

    private final Service service = request -> {
        Words.answerInPlace(Words.of(request));
        return request;
    };

    public static Echo.Endpoint open(Rig rig, int size) throws IOException, ClassNotFoundException {
        rig.start(RmiPeer.class);
        try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(stubFile(rig.folders())))) {
            Service stub = (Service) in.readObject();
            return () -> {
                byte[] request = new byte[size];
                ByteBuffer words = Words.of(request);
                return seed -> {
                    Words.fill(words, seed);
                    Words.check(Words.of(stub.echo(request)), size, seed);
                };
            };
        }
    }

    @Override
    public void start(Rig.Folders folders, List<String> arguments) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        System.setProperty("java.rmi.server.hostname", loopback.getHostAddress());
        Remote stub = UnicastRemoteObject.exportObject(service, 0, null, port -> new ServerSocket(port, 0, loopback));
        try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(stubFile(folders)))) {
            out.writeObject(stub);
        }
    }

    private static Path stubFile(Rig.Folders folders) {
        return folders.files().resolve("stub");
    }
}
