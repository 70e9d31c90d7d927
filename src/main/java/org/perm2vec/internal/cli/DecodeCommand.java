package org.perm2vec.internal.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.Ensemble;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Recipe;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.BitWriter;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.SoftValues;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "decode", description = "Decode your own soft values: [words, n] in, [words, n] of 0 and 1 out.")
final class DecodeCommand extends Job {
    @Mixin
    DecoderOptions options;

    @Option(
            names = "--in",
            order = 20,
            required = true,
            paramLabel = "LLRS",
            description = ".npy, .mat, raw float32, text or CSV; - for stdin.")
    String in;

    @Option(
            names = "--out",
            order = 21,
            required = true,
            paramLabel = "WORDS",
            description = ".npy, .csv, raw bytes (.bin) or text; - for stdout.")
    Path out;

    @Option(
            names = "--report",
            order = 22,
            paramLabel = "FILE",
            description = "CSV with each word's status: codeword, certified, BP runs.")
    @Nullable
    Path report;

    @Option(
            names = "--llr-sign",
            order = 23,
            paramLabel = "SIGN",
            description = "positive-zero (default), or positive-one (also 'sionna') if positive values mean bit 1.")
    String sign = "positive-zero";

    @Option(
            names = "--sigma",
            order = 24,
            paramLabel = "X",
            description = "The input is channel values y with this noise deviation; LLR = 2y/sigma^2.")
    @Nullable
    Double sigma;

    private long read;
    private long written;
    private long codewords;
    private long certified;
    private long runs;

    @Override
    int run() throws IOException {
        Location input = Location.parse(in);
        double factor = factor();
        protect(input);
        Recipe recipe = options.recipe();
        Code code = recipe.code();
        Hardware chosen = options.hardware().open(recipe, terminal());
        Hardware hardware;
        long erased;
        boolean raw = List.of("f32", "float32").contains(InputFiles.extension(input.file()));
        try (SoftValues values = new SoftValues(input, code.n(), raw, terminal());
                BitWriter words = new BitWriter(out, code.n());
                AtomicFile status = report == null ? null : new AtomicFile(report)) {
            int chunk = DecodedWords.chunk(chosen.backend(), code);
            // The first chunk shows whether the job is small. An empty input has been refused by now.
            Function<Ensemble, DecodedWords> first = Objects.requireNonNull(nextTask(values, code, chunk, factor));
            hardware = read < chunk ? chosen.forJob(recipe, read) : chosen;
            Iterator<Function<Ensemble, DecodedWords>> ahead = List.of(first).iterator();
            try (Workers<Ensemble> workers = hardware.ensembles(recipe)) {
                workers.run(
                        () -> ahead.hasNext() ? ahead.next() : nextTask(values, code, chunk, factor),
                        decoded -> store(decoded, words, status));
            }
            words.commit();
            if (status != null) {
                status.commit();
            }
            values.warnings().forEach(warning -> terminal().note("warning: " + warning));
            erased = values.erased();
        }
        terminal()
                .note(String.format(
                        Locale.ROOT,
                        "decoded %,d words with %s on %s: %,d codewords, %,d certified as maximum-likelihood",
                        written,
                        recipe.label(),
                        hardware.describe(recipe),
                        codewords,
                        certified));
        emit(() -> Json.object()
                .put("words", written)
                .put("codewords", codewords)
                .put("certified", certified)
                .put("all_zero_inputs", erased)
                .put("mean_runs", (double) runs / written)
                .put("decoder", recipe.label())
                .put("backend", hardware.describe(recipe)));
        return 0;
    }

    /** What turns an input value into an LLR. */
    private double factor() {
        BadInputException.require(
                List.of("positive-zero", "positive-one", "sionna").contains(sign),
                "unknown --llr-sign '" + sign + "'; choose from positive-zero, positive-one, sionna");
        BadInputException.require(
                sigma == null || (sigma >= 1e-9 && sigma <= 1e9),
                "--sigma must be a positive number between 1e-9 and 1e9, not " + sigma);
        return (sign.equals("positive-zero") ? 1 : -1) * (sigma == null ? 1 : 2 / (sigma * sigma));
    }

    private void protect(Location input) throws IOException {
        BadInputException.require(
                !json || !out.toString().equals("-"), "--json and --out - both need stdout; write the words to a file");
        List<Path> inputs = new ArrayList<>(options.files());
        inputs.add(input.isStandardInput() ? Path.of("/dev/stdin") : input.file());
        InputFiles.protect(out, inputs);
        if (report != null) {
            inputs.add(out);
            InputFiles.protect(report, inputs);
            BadInputException.require(
                    !report.toAbsolutePath()
                            .normalize()
                            .equals(out.toAbsolutePath().normalize()),
                    "--report and --out name the same file");
        }
    }

    private @Nullable Function<Ensemble, DecodedWords> nextTask(
            SoftValues values, Code code, int chunk, double factor) {
        float[] llr = new float[chunk * code.n()];
        int count;
        try {
            count = values.read(llr, chunk);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        for (int i = 0; factor != 1 && i < count * code.n(); i++) {
            llr[i] = (float) (llr[i] * factor);
        }
        long first = read;
        read += count;
        return count == 0 ? null : decoder -> DecodedWords.of(decoder, code, llr, count, options.seed, first);
    }

    private void store(DecodedWords decoded, BitWriter words, @Nullable AtomicFile status) {
        StringBuilder lines = new StringBuilder(written == 0 ? "word,codeword,certified,runs\n" : "");
        for (int w = 0; w < decoded.count(); w++, written++) {
            codewords += decoded.codeword()[w] ? 1 : 0;
            certified += decoded.certified()[w] ? 1 : 0;
            runs += decoded.runs()[w];
            if (status != null) {
                lines.append(written)
                        .append(decoded.codeword()[w] ? ",1" : ",0")
                        .append(decoded.certified()[w] ? ",1," : ",0,")
                        .append(decoded.runs()[w])
                        .append('\n');
            }
        }
        try {
            words.write(decoded.bits(), decoded.count());
            if (status != null) {
                status.write(StandardCharsets.US_ASCII.encode(lines.toString()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        terminal().progress(Double.NaN, () -> String.format(Locale.ROOT, "%,d words", written));
    }
}
