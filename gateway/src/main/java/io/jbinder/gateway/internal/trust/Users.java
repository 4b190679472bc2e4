package io.jbinder.gateway.internal.trust;

import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.internal.config.Accounts;
import io.jbinder.servicemanager.internal.config.ConfigException;
import io.jbinder.servicemanager.internal.config.ConfigFile;
import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A gateway's policy: the user that this world takes each certificate's callers for. Immutable. */
public final class Users {
    public static final Users NONE = new Users(Map.of());

    private static final String LABEL = "remote:";

    /** Who a link's callers are: what {@code getCallingUid} and {@code getCallingSid} give. */
    public record Identity(int uid, String label) {}

    private final Map<String, Integer> uids;

    private Users(Map<String, Integer> uids) {
        this.uids = uids;
    }

    /** Throws {@link ConfigException} with the first fault. */
    public static Users read(Path file) {
        Findings findings = new Findings();
        List<Line> lines = ConfigFile.read(file, findings);
        findings.requireNoFault();
        Map<String, Integer> uids = new HashMap<>();
        for (Line line : lines) {
            if (!line.keyword().equals("peer")) {
                throw line.fault("unknown statement '" + line.keyword() + "'; expected 'peer NAME USER'");
            }
            List<String> words = line.arguments(2, 2, "peer NAME USER");
            int uid = Accounts.uid(line, words.get(1));
            if (Self.trusts(uid)) {
                throw line.fault("a remote caller cannot be root or the gateway's own user");
            }
            if (uids.put(words.get(0), uid) != null) {
                throw line.fault("'" + words.get(0) + "' has a user already");
            }
        }
        return new Users(uids);
    }

    /** The name is null for a link in plain text. */
    public Identity identityOf(@Nullable String certificateName) {
        return certificateName == null
                ? new Identity(RelayProcess.NOBODY, LABEL)
                : new Identity(uids.getOrDefault(certificateName, RelayProcess.NOBODY), LABEL + certificateName);
    }
}
