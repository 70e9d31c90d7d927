package org.perm2vec.internal.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Graphs;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.model.BpSettings;
import org.perm2vec.internal.model.BpWeights;

/**
 * The cases for BP. Noise, decisions, iteration counts, error counts and labels must all be bit-identical. The seed
 * chooses the words and the trials.
 */
public record BpCases(long seed) {

    /** Every rule on one code. */
    public List<Case<Backend>> on(Code code) {
        List<Case<Backend>> cases = new ArrayList<>();
        for (BpSettings.Rule rule : BpSettings.Rule.values()) {
            BpSettings settings = Samples.settings(rule, code, 5);
            cases.add(new Case<>(
                    code.name() + " " + Names.of(rule), backend -> compare(backend, code, settings, 1, 37, 130)));
        }
        for (BpSettings.Rule rule : List.of(BpSettings.Rule.BP, BpSettings.Rule.MIN_SUM)) {
            BpSettings settings = Samples.settings(rule, code, 5).inLayers();
            cases.add(new Case<>(
                    code.name() + " layered " + Names.of(rule), backend -> compare(backend, code, settings, 37)));
        }
        if (code.permutations().listLength(null) > 0) {
            cases.add(PreselectionCase.on(code, seed));
        }
        return cases;
    }

    public List<Case<Backend>> all() {
        List<Case<Backend>> cases = new ArrayList<>();
        for (BpSettings.Rule rule : BpSettings.Rule.values()) {
            cases.add(of("bch:31,16", rule, 5, 1, 15, 17, 131));
            cases.add(of("bch:63,36", rule, 5, 33, 61));
            cases.add(of("bch:255,163", rule, 4, 9));
            cases.add(of("irregular", rule, 12, 3, 57));
        }
        cases.add(of("bch:7,4", BpSettings.Rule.BP, 1, 2, 300));
        cases.add(of("bch:63,45", BpSettings.Rule.BP, 5, 16, 65));
        cases.add(of("bch:127,64", BpSettings.Rule.BP, 5, 19));
        cases.add(of("irregular 50", BpSettings.Rule.BP, 12, 3, 57));
        cases.add(of("one row", BpSettings.Rule.BP, 2, 2, 35));
        cases.add(of("wide row", BpSettings.Rule.BP, 5, 1, 35));
        cases.add(of("rm:2,6", BpSettings.Rule.BP, 8, 31));
        cases.add(of("bch:31,16 affine", BpSettings.Rule.BP, 5, 17, 40));
        cases.add(of("bch:63,45 affine", BpSettings.Rule.BP, 5, 21));
        cases.add(of("bch:50,32 affine", BpSettings.Rule.BP, 5, 19));
        cases.add(of("punctured", BpSettings.Rule.BP, 5, 19));
        cases.add(of("bch:31,26 crc", BpSettings.Rule.BP, 5, 60));
        cases.add(of("ebch:128,64", BpSettings.Rule.MIN_SUM, 5, 7));
        Stream.of("bch:7,4 affine", "ebch:16,7", "bch:63,36 affine", "bch:127,64 affine", "ebch:128,50", "ebch:128,22")
                .forEach(name -> cases.add(PreselectionCase.on(Samples.code(name), seed)));
        Stream.of("rayleigh", "bsc")
                .forEach(channel -> cases.add(
                        new Case<>("the " + channel + " channel", backend -> compareChannel(backend, channel))));
        // Too large for a GPU's shared memory.
        cases.add(of("bch:511,421", BpSettings.Rule.BP, 3, 5));
        Code plain = Samples.code("bch:63,45");
        BpSettings full = Samples.settings(BpSettings.Rule.BP, plain, 5).withoutEarlyStop();
        cases.add(new Case<>("bch:63,45 bp without early stop", backend -> compare(backend, plain, full, 37)));
        for (BpSettings.Rule rule : List.of(BpSettings.Rule.BP, BpSettings.Rule.MIN_SUM)) {
            cases.add(of("irregular", "layered", rule, 3, 57));
            cases.add(of("nr-ldpc:60,28", "layered, without a row", rule, 39));
        }
        cases.add(of("bch:511,421", "layered", BpSettings.Rule.MIN_SUM, 3));
        cases.add(of("bch:15,7", "without a row", BpSettings.Rule.BP, 60));
        cases.add(of("nr-ldpc:60,28", "guessing, without a row", BpSettings.Rule.MIN_SUM, 21));
        cases.add(of("bch:31,26 crc", "guessing", BpSettings.Rule.BP, 21));
        cases.add(of("irregular", "guessing, layered", BpSettings.Rule.BP, 21));
        return cases;
    }

    /** {@code variant} may say "layered", "without a row" and "guessing". */
    private Case<Backend> of(String name, String variant, BpSettings.Rule rule, int... sizes) {
        return new Case<>(
                name + " " + Names.of(rule) + ", " + variant + ", batches of " + Arrays.toString(sizes), backend -> {
                    Code code = Samples.code(name);
                    ParityCheck graph = variant.contains("without a row") ? Graphs.without(code, 0) : code.h();
                    BpSettings settings = new BpSettings(
                            graph, rule, variant.contains("layered"), 6, true, 0.8f, BpWeights.ones(graph));
                    if (variant.contains("guessing")) {
                        Arrays.stream(sizes)
                                .forEach(size -> new GuessComparison(seed, code, settings).run(backend, size));
                    } else {
                        compare(backend, code, settings, sizes);
                    }
                });
    }

    private Case<Backend> of(String name, BpSettings.Rule rule, int iterations, int... sizes) {
        return new Case<>(name + " " + Names.of(rule) + ", batches of " + Arrays.toString(sizes), backend -> {
            Code code = Samples.code(name);
            compare(backend, code, Samples.settings(rule, code, iterations), sizes);
        });
    }

    private void compare(Backend backend, Code code, BpSettings settings, int... sizes) {
        new KernelComparison(seed, code, batch -> batch.bp(settings), false).run(backend, sizes);
    }

    private void compareChannel(Backend backend, String channel) {
        Code code = Samples.code("bch:63,45");
        try (Batch reference = CpuBackend.reference().open(code, 0);
                Batch batch = backend.open(code, 0)) {
            KernelComparison.compareDatasetWords(
                    reference,
                    batch,
                    new EbN0Grid(channel, KernelComparison.MIXED).streams(code, seed),
                    Math.min(200, batch.capacity()));
        }
    }
}
