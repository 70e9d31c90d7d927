package org.perm2vec.internal.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Layout;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;

/** What stored work must share with a command to be continued by it, as JSON. Matrices and models enter by fingerprint. */
public final class Settings {
    /** Absent if the user's words are the decoder's. */
    public static final String LAYOUT = "layout_fingerprint";

    /** Absent if the message lies in the first columns that can hold it. */
    public static final String MESSAGE = "message_fingerprint";

    /** Present if the decoder gives other words than it gave in release 0.2.0, so that no work of that release matches. */
    public static final String REVISION = "decoder_revision";

    /** Why such work is set aside. */
    public static final String CORRECTED =
            "was made by release 0.2.0 or earlier, with a decoder that has since been corrected";

    private Settings() {}

    public static ObjectNode of(Code code) {
        ObjectNode node = Json.object()
                .put("n", code.length())
                .put("k", code.dimension())
                .put("h_fingerprint", code.h().fingerprint())
                .put("permutations", code.permutations().count())
                .put("permutations_fingerprint", code.permutations().fingerprint());
        Layout layout = code.layout();
        if (!layout.isPlain()) {
            node.put(LAYOUT, Digests.of(layout.sentFirst())).put("known_columns", layout.known().length);
        }
        if (!Arrays.equals(layout.encoder().columns(), code.encoder().columns())) {
            node.put(MESSAGE, Digests.of(layout.encoder().columns()));
        }
        return code.isAffine() ? node.put("group", "affine") : node;
    }

    public static ObjectNode of(Code code, BpSettings bp) {
        ObjectNode node = of(code).put("decoder", Names.of(bp.rule())).put("iterations", bp.iterations());
        BpWeights weights = bp.weights();
        if (weights != null) {
            node.put("wbp_fingerprint", weights.fingerprint());
        }
        if (bp.rule() == BpSettings.Rule.MIN_SUM) {
            node.put("min_sum_scale", Double.parseDouble(Float.toString(bp.scale())));
        }
        return node;
    }

    /** Adds a sweep. The default channel goes without saying, as in the files of every release. */
    public static ObjectNode with(ObjectNode node, SnrSweep sweep) {
        sweep.ebn0().forEach(node.putArray("ebn0_db")::add);
        return sweep.channel().equals(SnrSweep.DEFAULT) ? node : node.put("channel", sweep.channel());
    }

    public static ObjectNode corrected(ObjectNode node) {
        return node.put(REVISION, 2);
    }

    /** Whether stored work is the wanted one but for a correction of its decoder. The {@code ignored} keys may differ too. */
    public static boolean predatesCorrection(JsonNode stored, JsonNode wanted, List<String> ignored) {
        return wanted.has(REVISION)
                && Json.difference(
                                Json.without(stored, ignored),
                                Json.without(wanted, ignored).without(REVISION))
                        == null;
    }
}
