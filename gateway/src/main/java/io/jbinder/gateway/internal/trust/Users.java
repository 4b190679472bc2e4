package io.jbinder.gateway.internal.trust;

import io.jbinder.engine.internal.seam.RelayProcess;
import io.jbinder.platform.internal.os.Self;
import io.jbinder.servicemanager.internal.config.Accounts;
import io.jbinder.servicemanager.internal.config.ConfigException;
import io.jbinder.servicemanager.internal.config.ConfigFile;
import io.jbinder.servicemanager.internal.config.Findings;
import io.jbinder.servicemanager.internal.config.Line;
import java.nio.file.Path;
import java.text.Normalizer;
import java.text.Normalizer.Form;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A gateway's policy: the user that this world takes each certificate's callers for. Immutable. */
public final class Users {
    public static final Users NONE = new Users(Map.of(), false);

    private static final String LABEL = "remote:";

    /** Who a link's callers are: what {@code getCallingUid} and {@code getCallingSid} give. */
    public record Identity(int uid, String label) {}

    private final Map<String, Integer> uids;
    private final boolean isFromFile;

    private Users(Map<String, Integer> uids, boolean isFromFile) {
        this.uids = uids;
        this.isFromFile = isFromFile;
    }

    /** Throws {@link ConfigException} with the first fault. */
    public static Users read(Path file) {
        Findings findings = new Findings();
        List<Line> lines = ConfigFile.read(file, findings);
        findings.requireNoFault();
        Map<String, Integer> uids = new LinkedHashMap<>();
        for (Line line : lines) {
            if (!line.keyword().equals("peer")) {
                throw line.fault("unknown statement '" + line.keyword() + "'; expected 'peer NAME USER'");
            }
            List<String> words = line.arguments(2, 2, "peer NAME USER");
            if (words.get(0).isEmpty() || words.get(0).chars().anyMatch(Character::isISOControl)) {
                throw line.fault("no certificate can have the name '" + words.get(0) + "'; is a quote missing?");
            }
            int uid = Accounts.uid(line, words.get(1));
            if (Self.trusts(uid)) {
                throw line.fault("a remote caller cannot be root or the gateway's own user");
            }
            if (uids.put(words.get(0), uid) != null) {
                throw line.fault("'" + words.get(0) + "' has a user already");
            }
        }
        // Some editors save an accent apart from its letter. A certificate's own name is never changed to fit.
        new LinkedHashMap<>(uids).forEach((name, uid) -> uids.putIfAbsent(Normalizer.normalize(name, Form.NFC), uid));
        return new Users(uids, true);
    }

    /** Whether there is a policy, and it has no line for the certificate. */
    public boolean omits(String certificateName) {
        return isFromFile && !uids.containsKey(certificateName);
    }

    /** The name is null for a link in plain text. */
    public Identity identityOf(@Nullable String certificateName) {
        return certificateName == null
                ? new Identity(RelayProcess.NOBODY, LABEL)
                : new Identity(uids.getOrDefault(certificateName, RelayProcess.NOBODY), LABEL + certificateName);
    }
}
