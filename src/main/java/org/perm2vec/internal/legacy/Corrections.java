package org.perm2vec.internal.legacy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.LowWeightCodewords;
import org.perm2vec.internal.io.Json;

/**
 * The decoders that give other words than they gave in release 0.2.0. That release's work with them must not be added
 * to.
 */
public final class Corrections {
    /** In the settings of such a decoder, so that no work of that release matches. */
    public static final String REVISION = "decoder_revision";

    /** Why such work is set aside. */
    public static final String REASON =
            "was made by release 0.2.0 or earlier, with a decoder that has since been corrected";

    private Corrections() {}

    /** Adds the revision to a job's settings, if the decoder has one on this channel. */
    public static ObjectNode mark(ObjectNode settings, DecoderSpec spec, String channel) {
        boolean corrected = spec.constituents().anyMatch(constituent -> switch (constituent.name()) {
            // Release 0.2.0 took an erasure for a zero. In a simulation, only a punctured bit is erased.
            case "algebraic" -> spec.code().isPunctured();
            case "near-ml" -> nearMl(spec.code(), channel.equals("bsc"));
            default -> false;
        });
        return corrected ? settings.put(REVISION, 2) : settings;
    }

    /**
     * Whether near-ml has changed for this code. Release 0.2.0 had three faults. It overlooked heavy codewords, it
     * overlooked the algebraic decoder's word, and its search of a small code was not exact. The second and third
     * showed on hard decisions, except in the shortest codes. The third also showed in long codes with low-weight
     * codewords.
     */
    private static boolean nearMl(Code code, boolean hardDecisions) {
        LowWeightCodewords lowWeight = LowWeightCodewords.of(code);
        boolean small = code.dimension() <= 20;
        boolean bch = code.bch().isPresent();
        return lowWeight.hasHeavy()
                || (small && code.transmittedLength() > 64 && lowWeight.heaviest() > 0)
                || (hardDecisions && code.transmittedLength() > 16 && (small || bch));
    }

    /** Whether stored work has the wanted identity but for a correction of its decoder. */
    public static boolean predates(JsonNode stored, JsonNode wanted) {
        return wanted.has(REVISION) && Json.difference(stored, Json.without(wanted, List.of(REVISION))) == null;
    }
}
