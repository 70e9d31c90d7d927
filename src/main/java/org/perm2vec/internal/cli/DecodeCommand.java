package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.Decoder;
import org.perm2vec.Internals;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.hardware.Hardware;
import org.perm2vec.internal.io.BitWriter;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.WordFile;
import org.perm2vec.internal.job.InputDoubts;
import org.perm2vec.internal.job.LlrScale;
import org.perm2vec.internal.job.Recipe;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "decode", description = "Decode your own soft values: [words, n] in, [words, n] of 0 and 1 out.")
final class DecodeCommand extends Subcommand {
    private enum Output {
        CODEWORD,
        MESSAGE
    }

    /** Words before and after. */
    private record Step(float[] llr, DecodedWords decoded) {}

    @Mixin
    DecoderOptions options;

    @Mixin
    WordOptions files;

    @Option(names = "--llr-sign", paramLabel = "SIGN")
    String sign = "positive-zero";

    @Option(names = "--sigma", paramLabel = "X")
    @Nullable
    String sigma;

    @Option(names = "--output", paramLabel = "WHAT")
    String output = "codeword";

    @Option(names = "--report", paramLabel = "FILE")
    @Nullable
    Path report;

    @Override
    int run() throws IOException {
        files.check(options.files(), report, json);
        // Scripts for release 0.1.0 may use such a name, so it is no error.
        if (BitWriter.misleads(files.out)) {
            terminal().note("warning: " + files.out + " is written as text; a name in .npy or .bin gives bytes");
        }
        boolean messages = Names.parse(Output.class, output, "--output") == Output.MESSAGE;
        boolean transposed = options.code.takeTransposeForWords();
        Decoder.Builder builder = options.builder(terminal()).llrSign(sign);
        Optional.ofNullable(sigma).ifPresent(builder::sigma);
        Recipe recipe = Internals.recipe(builder);
        DecoderSpec spec = recipe.spec(List.of(), terminal());
        Code code = spec.code();
        if (messages) {
            options.code.warnOfMessages(terminal());
        }
        try (WordFile input = files.open(code.length(), false, transposed, terminal());
                BitWriter words = new BitWriter(files.out, messages ? code.dimension() : code.length());
                DecodeReport status = new DecodeReport(report, terminal().out().writer())) {
            // The first chunk shows what the values are, and whether the job is small. An empty input is refused here.
            WordFile.Rows first = input.next(DecodedWords.chunk(Kernels.SCALAR, code));
            LlrScale scale = recipe.values().with(input.levels());
            LlrScale.Converter values = scale.converter(code);
            InputDoubts doubts = new InputDoubts(spec, recipe.request(), scale, terminal());
            UnaryOperator<WordFile.Rows> convert = chunk -> {
                doubts.seeGiven(chunk.values(), chunk.count());
                // An estimate of the scale rests on these values and those before them.
                values.learn(chunk.values(), chunk.count() * code.length());
                values.convert(chunk.values(), chunk.count() * code.length());
                return chunk;
            };
            Hardware hardware =
                    decode(spec, recipe, convert.apply(first), size -> convert.apply(input.next(size)), step -> {
                        try {
                            words.write(
                                    messages
                                            ? step.decoded().messages()
                                            : step.decoded().bits(),
                                    step.decoded().count());
                            status.add(step.decoded());
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                        doubts.see(step.llr(), step.decoded());
                        terminal().progress(Double.NaN, () -> Text.format("%,d words", status.words()));
                    });
            words.commit();
            status.commit();
            doubts.tell();
            status.warning().ifPresent(terminal()::note);
            input.warnings().forEach(warning -> terminal().note("warning: " + warning));
            summarise(
                    values,
                    status.counts()
                            .put("all_zero_inputs", input.erased())
                            .put("decoder", spec.label())
                            .put("backend", hardware.describe(spec)));
        }
        return 0;
    }

    /** Returns the hardware that it chose. */
    private Hardware decode(
            DecoderSpec spec,
            Recipe recipe,
            WordFile.Rows first,
            IntFunction<WordFile.Rows> input,
            Consumer<Step> sink) {
        Code code = spec.code();
        Hardware hardware = recipe.hardware().open(spec, first.last() ? first.count() : Demand.ENDLESS, terminal());
        int size = DecodedWords.chunk(hardware.backend(), code);
        try (Workers<Receiver> workers = Receiver.pool(spec, hardware)) {
            // A chunk that is not full ends a burst, all of whose words are written before more are awaited.
            for (WordFile.Rows start = first; start.count() > 0; start = input.apply(size)) {
                WordFile.Rows none = new WordFile.Rows(new float[0], 0, 0, false, false);
                Iterator<WordFile.Rows> burst = Stream.iterate(
                                start, some -> some.count() > 0, some -> some.full() ? input.apply(size) : none)
                        .iterator();
                workers.map(
                        burst,
                        (receiver, some) -> new Step(
                                some.values(),
                                DecodedWords.of(
                                        receiver, code, some.values(), some.count(), recipe.seed(), some.first())),
                        sink);
            }
        }
        return hardware;
    }

    private void summarise(LlrScale.Converter values, ObjectNode summary) {
        values.estimatedSigma().ifPresent(estimate -> {
            terminal().note(Text.format("the values were read as with --sigma %.3g", estimate));
            summary.put("sigma", estimate);
        });
        terminal()
                .note(Json.format(
                        summary,
                        "decoded %,.0f words with %s on %s: %,.0f codewords, %,.0f certified as maximum-likelihood",
                        "words decoder backend codewords certified"));
        emit(() -> summary);
    }
}
