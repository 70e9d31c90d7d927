package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.hardware.HardwareChoice;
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
final class DecodeCommand extends Subcommand {
    @Mixin
    DecoderOptions options;

    @Option(names = "--in", required = true, paramLabel = "LLRS")
    String in;

    @Option(names = "--out", required = true, paramLabel = "WORDS")
    Path out;

    @Option(names = "--report", paramLabel = "FILE")
    @Nullable
    Path report;

    @Option(names = "--llr-sign", paramLabel = "SIGN")
    String sign = "positive-zero";

    @Option(names = "--sigma", paramLabel = "X")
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
        DecoderSpec spec = options.spec();
        Code code = spec.code();
        HardwareChoice choice = options.backend.choice();
        Hardware hardware;
        long erased;
        boolean raw = List.of("f32", "float32").contains(InputFiles.extension(input.file()));
        try (SoftValues values = new SoftValues(input, code.length(), raw, terminal());
                BitWriter words = new BitWriter(out, code.length());
                AtomicFile status = report == null ? null : new AtomicFile(report)) {
            // The first chunk shows whether the job is small. An empty input has been refused by now.
            int ahead = DecodedWords.chunk(Kernels.SCALAR, code);
            Chunk first = next(values, code, ahead, factor);
            hardware = choice.open(spec, read < ahead ? read : Demand.ENDLESS, terminal());
            int chunk = read < ahead ? 1 : DecodedWords.chunk(hardware.backend(), code);
            try (Workers<Receiver> workers = Receiver.pool(spec, hardware)) {
                workers.map(
                        Stream.iterate(first, some -> some.count() > 0, _ -> next(values, code, chunk, factor))
                                .iterator(),
                        (receiver, some) -> DecodedWords.of(
                                receiver, code, some.llr(), some.count(), options.seed.value, some.first()),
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
                .note(Text.format(
                        "decoded %,d words with %s on %s: %,d codewords, %,d certified as maximum-likelihood",
                        written, spec.label(), hardware.describe(spec), codewords, certified));
        emit(() -> Json.object()
                .put("words", written)
                .put("codewords", codewords)
                .put("certified", certified)
                .put("all_zero_inputs", erased)
                .put("mean_runs", (double) runs / written)
                .put("decoder", spec.label())
                .put("backend", hardware.describe(spec)));
        return 0;
    }

    /** What turns an input value into an LLR. */
    private double factor() {
        require(
                List.of("positive-zero", "positive-one", "sionna").contains(sign),
                "unknown --llr-sign '" + sign + "'; choose from positive-zero, positive-one, sionna");
        require(
                sigma == null || (sigma >= 1e-9 && sigma <= 1e9),
                "--sigma must be a positive number between 1e-9 and 1e9, not " + sigma);
        return (sign.equals("positive-zero") ? 1 : -1) * (sigma == null ? 1 : 2 / (sigma * sigma));
    }

    private void protect(Location input) throws IOException {
        require(!json || !out.toString().equals("-"), "--json and --out - both need stdout; write the words to a file");
        List<Path> inputs = new ArrayList<>(options.files());
        inputs.add(input.isStandardInput() ? Path.of("/dev/stdin") : input.file());
        InputFiles.protect(out, inputs);
        if (report != null) {
            inputs.add(out);
            InputFiles.protect(report, inputs);
            require(
                    !report.toAbsolutePath()
                            .normalize()
                            .equals(out.toAbsolutePath().normalize()),
                    "--report and --out name the same file");
        }
    }

    private record Chunk(float[] llr, int count, long first) {}

    private Chunk next(SoftValues values, Code code, int chunk, double factor) {
        float[] llr = new float[chunk * code.length()];
        int count;
        try {
            count = values.read(llr, chunk);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        for (int i = 0; factor != 1 && i < count * code.length(); i++) {
            llr[i] = (float) (llr[i] * factor);
        }
        read += count;
        return new Chunk(llr, count, read - count);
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
        terminal().progress(Double.NaN, () -> Text.format("%,d words", written));
    }
}
