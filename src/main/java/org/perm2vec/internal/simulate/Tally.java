package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import org.perm2vec.internal.io.Json;

/**
 * Counts over a set of words.
 *
 * @param squaredBitErrors the sum of each word's bit errors squared, for the variance of the BER
 * @param mlErrors wrong words that maximum-likelihood decoding would get wrong too
 */
public record Tally(
        long words,
        long wordErrors,
        long bitErrors,
        long squaredBitErrors,
        long informationErrors,
        long mlErrors,
        long runs)
        implements Serializable {
    public static final Tally NONE = new Tally(0, 0, 0, 0, 0, 0, 0);

    Tally plus(Tally other) {
        return new Tally(
                words + other.words,
                wordErrors + other.wordErrors,
                bitErrors + other.bitErrors,
                squaredBitErrors + other.squaredBitErrors,
                informationErrors + other.informationErrors,
                mlErrors + other.mlErrors,
                runs + other.runs);
    }

    ObjectNode toJson() {
        return Json.object()
                .put("words", words)
                .put("word_errors", wordErrors)
                .put("bit_errors", bitErrors)
                .put("squared_bit_errors", squaredBitErrors)
                .put("info_bit_errors", informationErrors)
                .put("ml_errors", mlErrors)
                .put("runs", runs);
    }

    static Tally of(JsonNode node) {
        return new Tally(
                node.path("words").asLong(),
                node.path("word_errors").asLong(),
                node.path("bit_errors").asLong(),
                node.path("squared_bit_errors").asLong(),
                node.path("info_bit_errors").asLong(),
                node.path("ml_errors").asLong(),
                node.path("runs").asLong());
    }
}
