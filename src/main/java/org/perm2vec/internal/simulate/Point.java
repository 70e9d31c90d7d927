package org.perm2vec.internal.simulate;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.perm2vec.internal.channel.SnrSweep;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.io.Json;

/**
 * The result at one Eb/N0. Counts are raw; under stratified sampling the rates are weighted and are not their ratios.
 *
 * @param ber over all the bits that are sent
 * @param ferStrictHigh the upper limit of the FER with no assumption about strata that showed no error
 * @param mlBound the rate of errors that maximum-likelihood decoding would make too; see {@link DecoderSpec#boundsMl}
 * @param complete whether a stop rule was met
 */
public record Point(
        double ebn0Db,
        Tally counts,
        Interval ber,
        Interval fer,
        double informationBer,
        double ferStrictHigh,
        double mlBound,
        double meanRuns,
        double seconds,
        boolean complete) {

    public ObjectNode toJson(Plan plan) {
        ObjectNode node = Json.object()
                .put("ebn0_db", ebn0Db)
                .put("esn0_db", SnrSweep.esn0Db(ebn0Db, plan.spec().code().rate()))
                .put("words", counts.words())
                .put("word_errors", counts.wordErrors())
                .put("bit_errors", counts.bitErrors())
                .put("info_bit_errors", counts.infoBitErrors());
        fer.addTo(ber.addTo(node, "ber"), "fer").put("info_ber", informationBer);
        if (plan.sampling() == Sampling.STRATIFIED) {
            node.put("fer_high_strict", ferStrictHigh);
        }
        if (plan.spec().boundsMl()) {
            node.put("ml_lower_bound", mlBound);
        }
        return node.put("mean_runs", meanRuns).put("seconds", seconds).put("complete", complete);
    }
}
