package io.jbinder.tests.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jbinder.engine.BinderProcess;
import io.jbinder.engine.Driver;
import io.jbinder.engine.ProcessConfig;
import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.engine.internal.transport.Guise;
import io.jbinder.gateway.Gateway;
import io.jbinder.gateway.internal.net.Address;
import io.jbinder.gateway.internal.net.Dialler;
import io.jbinder.gateway.internal.net.Loop;
import io.jbinder.gateway.internal.net.Network;
import io.jbinder.gateway.internal.net.Pipe;
import io.jbinder.gateway.internal.trust.Tls;
import io.jbinder.gateway.internal.trust.Users;
import io.jbinder.gateway.internal.wire.Frame;
import io.jbinder.gateway.internal.wire.FrameReader;
import io.jbinder.gateway.internal.wire.Payload;
import io.jbinder.parcel.DeadObjectException;
import io.jbinder.parcel.IBinder;
import io.jbinder.platform.internal.os.Linux;
import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.ServiceManager;
import io.jbinder.tests.harness.Await;
import io.jbinder.tests.harness.Calls;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who gets in, as whom, and what they reach. */
class TrustTest extends TwoWorlds {
    private final ShopService service = new ShopService("far");

    @BeforeEach
    void serve() {
        server.serve("shop", Shop.class, service);
    }

    @Test
    void thePolicyGivesACertificateItsUser() throws Exception {
        connectUnderPolicy("\uFEFF# users\r\npeer other 1\r\npeer near 4242\r\n");
        assertThat(client.connect("shop", Shop.class).whoAmI()).isEqualTo("4242 0 remote:near {}");
        assertThat(log).noneMatch(line -> line.contains("has no line"));
    }

    @Test
    void aCertificateThatThePolicyOmitsIsNamedInTheLog() throws Exception {
        connectUnderPolicy("peer CN=near 4242");
        awaitLog("The policy has no line for 'near'");
    }

    @Test
    void anAccentThatAnEditorSavedApartStillNamesItsCertificate() throws Exception {
        Users users = Users.read(Files.writeString(files.resolve("policy"), "peer Zu\u0308rich 7\npeer Kiel 8"));
        assertThat(users.identityOf("Z\u00fcrich").uid()).isEqualTo(7);
        assertThat(users.identityOf("Zu\u0308rich").uid()).isEqualTo(7);
        // The Kelvin sign, which is a K once it is normalised.
        assertThat(users.identityOf("\u212aiel").uid()).isEqualTo(RelayProcess.NOBODY);
    }

    @ParameterizedTest
    @CsvSource({
        "peer near 0,cannot be root",
        "peer near,too few words",
        "'peer \"a 5\npeer \"b 6',is a quote missing",
        "allow near 5,unknown statement",
        "peer near no-such-user,there is no user"
    })
    void aFaultyPolicyIsRefused(String line, String cause) throws Exception {
        Path policy = Files.writeString(files.resolve("policy"), "peer first 7\n" + line);
        assertThatThrownBy(() -> Gateway.builder().policy(policy)).hasMessageContainingAll("policy:2", cause);
    }

    @Test
    void aGuiseIsBelievedOnlyOfOnesOwnUserAndNeverRaises() {
        Linux.Credentials stranger = new Linux.Credentials(7, Self.UID + 1, "label");
        assertThat(new Guise(4242, "remote:a").wornBy(stranger))
                .isEqualTo(new Linux.Credentials(0, Guise.NOBODY, null, true));
        assertThat(new Guise(0, "remote:a").wornBy(Self.CREDENTIALS).uid()).isNotIn(0, Self.UID);
        assertThat(new Guise(Self.UID, "remote:a").wornBy(Self.CREDENTIALS).uid())
                .isNotIn(0, Self.UID);
    }

    @Test
    void posingAsAStandInGainsNothingAtTheManager() throws Exception {
        Driver world = own(Driver.at(files.resolve("open")));
        ServiceManager.host(world.open(), Files.writeString(files.resolve("all.policy"), "allow * add,find,list *"));

        assertThatThrownBy(() -> ServiceManager.of(wearing(world, "remote:a")).listServices())
                .isInstanceOf(SecurityException.class)
                .hasMessageContaining("stands in");
    }

    @Test
    void eachCertificatesStandInsHaveALimitOnPeersOfTheirOwn() throws Exception {
        Driver world = own(Driver.at(files.resolve("small")));
        world.open(ProcessConfig.defaults().withMaxPeersPerUid(1)).becomeContextManager(Calls.echo());
        assertThat(wearing(world, "remote:a").getContextObject().pingBinder()).isTrue();

        assertThatThrownBy(wearing(world, "remote:a")::getContextObject).isInstanceOf(DeadObjectException.class);
        assertThat(wearing(world, "remote:b").getContextObject().pingBinder()).isTrue();
        assertThat(world.open().getContextObject().pingBinder()).isTrue();
    }

    private static BinderProcess wearing(Driver world, String label) {
        BinderProcess process = world.open();
        new RelayProcess(process).wear(4242, label);
        return process;
    }

    @Test
    void onlyWhatIsExportedIsReachedAndNeverTheManager() throws Exception {
        server.serve("secret", Shop.class, service);
        IBinder manager = server.process().getContextObject();
        names(server).addService("shop.alias", manager);
        names(server).addService("shop.leak", Calls.binderOf((code, data, reply) -> reply.writeStrongBinder(manager)));
        connect(listen("shop*"), "*", "secret");

        assertThatThrownBy(() -> Calls.askBinder(find(client, "shop.leak"), 1))
                .hasMessageContaining("service manager cannot cross");
        awaitLog("asks for 'secret', which is not exported");
        assertThat(names(client).listServices()).containsExactly("manager", "shop", "shop.leak");
    }

    @Test
    void aCertificateOfAnotherAuthorityIsRefusedByEitherSide() throws Exception {
        Authority foreign = new Authority(files.resolve("foreign")).issue("stranger");
        Gateway.Builder stranger = Gateway.builder()
                .tls(foreign.certificate("stranger"), foreign.key("stranger"), authority.certificate("ca"));
        start(stranger.connect(addressOf(listen("shop"))).imports("shop"), near);
        awaitLog("accept this gateway's certificate?");
        awaitLog("Refused the certificate of CN=stranger, issued by CN=foreign");
        log.clear();

        connect(start(foreign.gateway("stranger").listen("127.0.0.1:0").exports("shop"), far), "shop");
        Await.until(
                "the dialler refuses",
                () -> log.stream().anyMatch(line -> line.matches("Cannot link.*certification path.*")));
        assertThat(log).noneMatch(line -> line.startsWith("Linked"));
    }

    @Test
    void aCertificateForAnotherHostIsRefused() throws Exception {
        authority.issue("misplaced", "DNS:elsewhere.example");
        connect(start(authority.gateway("misplaced").listen("127.0.0.1:0").exports("shop"), far), "shop");
        awaitLog("No subject alternative names matching IP address 127.0.0.1");
    }

    @Test
    void plainTextDoesNotGetIntoTls() throws Exception {
        start(Gateway.builder().plainText().connect(addressOf(listen("shop"))).imports("shop"), near);
        awaitLog("Does it expect TLS?");
    }

    @Test
    void badFilesAndSettingsAreNamed() {
        Path certificate = authority.certificate("far");
        Path key = authority.key("far");
        Path ca = authority.certificate("ca");
        Gateway.Builder builder = Gateway.builder();
        assertThatThrownBy(() -> builder.tls(files.resolve("none"), key, ca))
                .hasMessageEndingWith("none: no such file");
        assertThatThrownBy(() -> builder.tls(key, key, ca)).hasMessageContaining("no -----BEGIN CERTIFICATE");
        assertThatThrownBy(() -> builder.tls(certificate, certificate, ca))
                .hasMessageContaining("no -----BEGIN PRIVATE");
        assertThatThrownBy(() -> builder.tls(certificate, authority.key("near"), ca))
                .hasMessageContaining("is not the key of");
        assertThatThrownBy(() -> builder.connect("localhost")).hasMessageContaining("expected HOST:PORT");
        assertThatThrownBy(() -> builder.connect("localhost:70000")).hasMessageContaining("from 1 to 65535");
        assertThatThrownBy(() -> builder.exports("a*b")).hasMessageContaining("is not a name");
        assertThatThrownBy(() -> builder.imports("manager")).hasMessageContaining("never crosses");
        assertThatThrownBy(() -> builder.listen("127.0.0.1:0").exports("shop").start(far))
                .hasMessageContaining("needs a certificate");
        String taken = addressOf(listen("shop"));
        assertThatThrownBy(() -> builder.plainText().listen(taken).start(far))
                .hasMessageContainingAll("Cannot listen on " + taken, "in use");
    }

    @Test
    void aPeerThatBreaksTheProtocolIsToldWhyAndLosesOnlyItsOwnLink() throws Exception {
        Gateway listener = listen("shop");
        connect(listener, "shop");
        Shop shop = client.connect("shop", Shop.class);
        assertThat(shop.name()).isEqualTo("far");

        Frame hello = new Frame.Hello(Frame.VERSION, 1 << 20, 60_000);
        Map<String, byte[]> cases = Map.of(
                "unknown type 99", new byte[] {99},
                "cut short", Arrays.copyOf(FrameFuzzer.bytesOf(hello), 7),
                "version 2", FrameFuzzer.bytesOf(new Frame.Hello(2, 1, 1)),
                "before the greeting", FrameFuzzer.bytesOf(new Frame.Want("shop")),
                "the id 0 of an object that it was never given", FrameFuzzer.bytesOf(hello, callTo(0)),
                "the id 1 of an object that it was never given", FrameFuzzer.bytesOf(hello, callTo(1)),
                "was not asked for", FrameFuzzer.bytesOf(hello, new Frame.Joined(1), new Frame.Offer("shop", 1, 1)),
                "more than 512 processes",
                        FrameFuzzer.bytesOf(Stream.concat(
                                        Stream.of(hello),
                                        IntStream.rangeClosed(1, 513).mapToObj(Frame.Joined::new))
                                .toArray(Frame[]::new)));
        Tls tls = Tls.read(authority.certificate("near"), authority.key("near"), authority.certificate("ca"));
        Network network = new Network(own(new Loop()), tls, 1 << 20, Await.WATCHDOG, log::add);
        for (Map.Entry<String, byte[]> each : cases.entrySet()) {
            assertThat(lastWordsTo(network, listener, each.getValue())).contains(each.getKey());
        }
        assertThat(shop.name()).isEqualTo("far");
    }

    private static Frame callTo(long target) {
        return new Frame.Call(1, 0, target, 1, 0, 1, 0, -1, Payload.EMPTY);
    }

    private static String lastWordsTo(Network network, Gateway listener, byte[] message) throws Exception {
        CompletableFuture<String> words = new CompletableFuture<>();
        try (Dialler dialler = new Dialler(network, Address.parse(addressOf(listener), false), pipe -> {
            pipe.open(new Pipe.Events() {
                @Override
                public void onMessage(byte[] answer) {
                    for (FrameReader frames = new FrameReader(answer, 1 << 20); frames.hasNext(); ) {
                        if (frames.next() instanceof Frame.Bye bye) {
                            words.complete(bye.cause());
                        }
                    }
                }

                @Override
                public void onReady() {}

                @Override
                public void onClosed(String cause) {
                    words.complete(cause);
                    pipe.close();
                }
            });
            pipe.send(message);
        })) {
            dialler.start();
            return Await.get(words);
        }
    }

    private void connectUnderPolicy(String text) throws Exception {
        Path policy = Files.writeString(files.resolve("policy"), text);
        Gateway.Builder exporter =
                authority.gateway("far").listen("127.0.0.1:0").exports("shop");
        connect(start(exporter.policy(policy), far), "shop");
    }
}
