package org.perm2vec.internal.cli;

import static org.perm2vec.internal.base.BadInputException.require;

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
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.channel.ScaleEstimate;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.Configuration;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Receiver;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.WordFile;
import org.perm2vec.internal.io.WordWriter;
import org.perm2vec.internal.job.InputWarnings;
import org.perm2vec.internal.job.LlrScale;
import org.perm2vec.internal.legacy.LegacyInterpretation;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.request.HardwareChoice;
import picocli.CommandLine.Command;

@Command(
        name = "decode",
        header = "Decode your own received words.",
        customSynopsis = "--code CODE --in FILE --out FILE [OPTION]...",
        description = """
                Decodes a file of received words, with one word of n values in each row. The values are \
                log-likelihood ratios (LLRs), unless an option says otherwise.""",
        footer = {
            "perm2vec decode --code bch:63,45 --in llr.npy --out words.npy",
            "perm2vec decode --code bch:63,45 --in y.csv --sigma auto --out words.csv"
        })
final class DecodeCommand extends WordCommand {
    private static final Option<Path> REPORT =
            Option.declare("report=FILE", Values.FILE, null).help("""
            Write a CSV line for each word: whether it is a codeword, whether it is certified (proven to be the \
            likeliest one), and how many runs it took. Give - for stdout""");
    private static final Option<Boolean> REPORT_FLIPS =
            Option.declare("report-flips", Values.SWITCH, false).help("""
            Add a last column to the report: how many of the sent bits differ from the input's hard decision""");

    /** The LLRs of some words, and what the decoder made of them. */
    private record DecodedChunk(float[] llr, DecodedWords decoded) {}

    DecodeCommand() {
        super(
                Section.of("Input", IN, Options.LLR_SIGN, Options.SIGMA, Options.IN_FORMAT),
                Section.of("Output", OUT, Options.OUTPUT, REPORT, REPORT_FLIPS),
                Section.CODE,
                Section.DECODER.and(List.of(Options.SEED)),
                Section.CONVENTIONS,
                Section.HARDWARE,
                Section.OWN_CODE);
    }

    @Override
    int run() throws IOException {
        Path out = choices.get(OUT);
        Path report = choices.find(REPORT).orElse(null);
        checkFiles(report);
        boolean flips = choices.get(REPORT_FLIPS);
        require(!flips || report != null, REPORT_FLIPS + " adds a column to the report, so give " + REPORT + " too");
        boolean soft = choices.is(Options.OUTPUT, "llr");
        require(
                !soft || !WordWriter.misleadsForValues(out),
                "LLRs are written as float32, so end " + out + " in .npy, .f32, .csv or .txt");
        // Scripts may rely on such a name, so it is no error.
        if (!soft && WordWriter.misleads(out)) {
            terminal().note("warning: " + out + " is written as text; a name in .npy or .bin gives bytes");
        }
        boolean messages = choices.is(Options.OUTPUT, "message");
        LlrScale given = LlrScale.of(choices);
        DecoderSpec spec = Decoders.of(LegacyInterpretation.of(Configuration.read(code(), choices), terminal()));
        Code code = spec.code();
        spec.advice().forEach(terminal()::note);
        if (messages) {
            warnOfMessages("warning: ");
        }
        try (WordFile input = open(code.transmittedLength(), false);
                WordWriter words = new WordWriter(out, messages ? code.dimension() : code.transmittedLength());
                DecodeReport status = new DecodeReport(report, terminal().out().writer())) {
            // The first chunk shows what the values are, and whether the job is small. An empty input is refused here.
            WordFile.Rows first = input.next(DecodedWords.chunk(Kernels.SCALAR, code));
            LlrScale scale = given.with(input.levels());
            LlrScale.Converter values = scale.converter(code);
            InputWarnings warnings = new InputWarnings(spec, choices, scale, terminal());
            UnaryOperator<WordFile.Rows> convert = chunk -> {
                warnings.seeGiven(chunk.values(), chunk.count());
                // An estimate of the scale rests on these values and those before them.
                values.learn(chunk.values(), chunk.count() * code.transmittedLength());
                values.convert(chunk.values(), chunk.count() * code.transmittedLength());
                return chunk;
            };
            Hardware hardware = decode(spec, convert.apply(first), size -> convert.apply(input.next(size)), step -> {
                try {
                    DecodedWords decoded = step.decoded();
                    if (soft) {
                        words.write(decoded.posteriors(scale.negates()), decoded.count());
                    } else {
                        words.write(messages ? decoded.messages() : decoded.bits(), decoded.count());
                    }
                    status.add(decoded, flips ? decoded.flips(step.llr()) : null);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                warnings.see(step.llr(), step.decoded());
                terminal().progress(Double.NaN, () -> Text.format("%,d words", status.words()));
            });
            words.commit();
            status.commit();
            warnings.tell();
            status.warning().ifPresent(terminal()::note);
            input.warnings().forEach(warning -> terminal().note("warning: " + warning));
            summarise(
                    values,
                    status.counts()
                            .put("all_zero_inputs", input.erased())
                            .put("decoder", spec.label())
                            .put("backend", hardware.describe(spec.needsScorer())));
        }
        return 0;
    }

    /** Decodes the input chunk by chunk, and returns the hardware that did it. */
    private Hardware decode(
            DecoderSpec spec, WordFile.Rows first, IntFunction<WordFile.Rows> input, Consumer<DecodedChunk> sink) {
        Code code = spec.code();
        Hardware hardware =
                HardwareChoice.of(choices).open(spec, first.last() ? first.count() : Demand.ENDLESS, terminal());
        int size = DecodedWords.chunk(hardware.backend(), code);
        long seed = choices.get(Options.SEED);
        try (Workers<Receiver> workers = hardware.workers(code, 0, worker -> Receiver.on(worker, spec))) {
            // A pipe that pauses gives a chunk that is not full. That ends a burst, which is answered before reading
            // on.
            for (WordFile.Rows start = first; start.count() > 0; start = input.apply(size)) {
                WordFile.Rows none = new WordFile.Rows(new float[0], 0, 0, false, false);
                Iterator<WordFile.Rows> burst = Stream.iterate(
                                start, some -> some.count() > 0, some -> some.full() ? input.apply(size) : none)
                        .iterator();
                workers.map(
                        burst,
                        (receiver, some) -> new DecodedChunk(
                                some.values(),
                                DecodedWords.of(
                                        receiver, some.values(), some.count(), seed, some.first(), certifies())),
                        sink);
            }
        }
        return hardware;
    }

    /** Proofs can take far longer than decoding, so they are made only if they are shown. */
    private boolean certifies() {
        return json || choices.has(REPORT);
    }

    private void summarise(LlrScale.Converter values, ObjectNode summary) {
        Optional.ofNullable(values.estimate()).map(ScaleEstimate::sigma).ifPresent(estimate -> {
            terminal().note(Text.format("the values were read as with --sigma %.3g", estimate));
            summary.put("sigma", estimate);
        });
        terminal()
                .note(Json.format(
                        summary,
                        "decoded %,.0f words with %s on %s: %,.0f codewords"
                                + (certifies() ? ", %,.0f certified as maximum-likelihood" : ""),
                        "words decoder backend codewords certified"));
        emit(() -> summary);
    }
}
