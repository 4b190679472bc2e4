package io.jbinder.tests.gateway;

import static io.jbinder.tests.harness.Await.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.jbinder.engine.Driver;
import io.jbinder.gateway.Gateway;
import io.jbinder.parcel.IBinder;
import io.jbinder.servicemanager.internal.client.Client;
import org.junit.jupiter.api.Test;

/** Services and gateways that come and go. */
class RecoveryTest extends TwoWorlds {
    @Test
    void aNameComesAndGoesWithItsService() throws Exception {
        connect(listen("shop"), "shop");
        Shop shop = client.connect("shop", Shop.class);
        server.serve("shop", Shop.class, new ShopService("first"));
        assertThat(shop.name()).isEqualTo("first");

        Client.of(server.process()).publications().withdraw("shop");
        until("the name has gone", () -> names(client).checkService("shop") == null);
        assertThat(shop.name()).as("its object lives on").isEqualTo("first");

        server.close();
        endpoint(far).serve("shop", Shop.class, new ShopService("second"));
        assertThat(shop.name()).isEqualTo("second");
    }

    @Test
    void aNameFailsOverToTheNextHost() throws Exception {
        Driver spare = world("spare");
        server.serve("shop", Shop.class, new ShopService("far"));
        Gateway first = listen("shop");
        Gateway second = start(authority.gateway("far").listen("127.0.0.1:0").exports("shop"), spare);
        start(
                authority
                        .gateway("near")
                        .connect(addressOf(first))
                        .connect(addressOf(second))
                        .imports("shop"),
                near);
        Shop shop = client.connect("shop", Shop.class);
        assertThat(shop.name()).isEqualTo("far");
        endpoint(spare).serve("shop", Shop.class, new ShopService("spare"));
        IBinder before = find(client, "shop");

        first.close();
        until("its objects are dead", () -> !before.pingBinder());
        assertThat(shop.name()).isEqualTo("spare");
    }

    @Test
    void aListenerImportsAndNamesDoNotEchoBack() throws Exception {
        client.serve("shop.near", Shop.class, new ShopService("near"));
        server.serve("shop.far", Shop.class, new ShopService("far"));
        Gateway listener = start(
                Gateway.builder().plainText().listen("127.0.0.1:0").exports("*").imports("*"), far);
        start(
                Gateway.builder()
                        .plainText()
                        .connect(addressOf(listener))
                        .exports("*")
                        .imports("*"),
                near);
        assertThat(server.connect("shop.near", Shop.class).whoAmI()).isEqualTo("65534 0 remote: {}");
        assertThat(client.connect("shop.far", Shop.class).name()).isEqualTo("far");

        // This name can only arrive by a look that has also seen the imported one.
        server.serve("shop.late", Shop.class, new ShopService("late"));
        awaitLog("Imported 'shop.late'");
        assertThat(log).filteredOn(line -> line.startsWith("Imported")).hasSize(3);
    }

    @Test
    void closingLeavesNoThreadAndNoProcess() throws Exception {
        server.serve("shop", Shop.class, new ShopService("far"));
        long before = sockets();
        Gateway listener = listen("shop");
        Gateway dialler = connect(listener, "shop");
        assertThat(client.connect("shop", Shop.class).name()).isEqualTo("far");
        dialler.close();
        listener.close();
        assertThat(sockets()).isEqualTo(before);
        until(
                "the threads have ended",
                () -> Thread.getAllStackTraces().keySet().stream()
                        .noneMatch(thread -> thread.getName().matches("binder:gateway.*|grpc.*")));
    }
}
