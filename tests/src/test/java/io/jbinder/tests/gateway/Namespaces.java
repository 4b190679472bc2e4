package io.jbinder.tests.gateway;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** Two network namespaces with one cable between them, and none to anywhere else. */
final class Namespaces implements AutoCloseable {
    static final String FAR_ADDRESS = "192.0.2.2";

    final String near = "jbinder-" + ProcessHandle.current().pid() + "-near";
    final String far = "jbinder-" + ProcessHandle.current().pid() + "-far";

    Namespaces() throws Exception {
        assumeTrue(Commands.works("ip", "netns", "add", near), "network namespaces need root and iproute2");
        try {
            Commands.run("ip", "netns", "add", far);
            Commands.run(
                    "ip", "-n", near, "link", "add", "name", "cable", "type", "veth", "peer", "name", "cable", "netns",
                    far);
            Commands.run("ip", "-n", near, "address", "add", "192.0.2.1/24", "dev", "cable");
            Commands.run("ip", "-n", far, "address", "add", FAR_ADDRESS + "/24", "dev", "cable");
            Commands.run("ip", "-n", near, "link", "set", "cable", "up");
            heal();
        } catch (Exception e) {
            close();
            throw e;
        }
    }

    /** Packets vanish, and no socket is told. */
    void cut() throws Exception {
        Commands.run("ip", "-n", far, "link", "set", "cable", "down");
    }

    void heal() throws Exception {
        Commands.run("ip", "-n", far, "link", "set", "cable", "up");
    }

    @Override
    public void close() throws Exception {
        Commands.works("ip", "netns", "delete", far);
        Commands.run("ip", "netns", "delete", near);
    }
}
