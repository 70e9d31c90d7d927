package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.AffineMaps;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.FourCycles;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.Layout;
import org.perm2vec.internal.code.Matrices;
import org.perm2vec.internal.code.NamedCode;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.io.InputFiles;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.io.Models;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.option.Values;
import org.perm2vec.internal.request.CodeRequest;
import picocli.CommandLine.Command;

@Command(
        name = "code",
        header = "Describe a code, or export its matrices.",
        customSynopsis = "--code CODE [OPTION]...",
        description = """
                Describes a code: its size, where its message lies, its parity-check matrix H, its permutations and \
                its bundled models. It can also write the code's matrices.""",
        footer = {"perm2vec code --code bch:63,45", "perm2vec code --code rm:2,5 --out H.alist --generator-out G.npy"})
final class CodeCommand extends Subcommand {
    private static final Option<Path> OUT = Options.OUT.help("Write H as .alist, .npy, .csv or .txt");
    private static final Option<Path> EXPORT =
            Option.declare("export=FILE", Values.FILE, null).help("The same as --out");
    private static final Option<Path> GENERATOR_OUT = Option.declare("generator-out=FILE", Values.FILE, null)
            .help("Write the generator matrix G of the encoding, in one of the same formats");

    CodeCommand() {
        super(Section.CODE, Section.of("Output", OUT, GENERATOR_OUT, EXPORT), Section.CONVENTIONS, Section.OWN_CODE);
    }

    @Override
    int run() throws IOException {
        Code code = code();
        warnOfMessages("warning: ");
        ParityCheck h = code.h();
        List<Option<Path>> files =
                Stream.of(OUT, EXPORT, GENERATOR_OUT).filter(choices::has).toList();
        for (Option<Path> file : files) {
            InputFiles.protect(choices.get(file), CodeRequest.files(choices));
        }
        for (Option<Path> file : files) {
            MatrixFiles.write(
                    choices.get(file), file.equals(GENERATOR_OUT) ? Matrices.generator(code) : Matrices.checks(code));
        }
        FourCycles cycles = FourCycles.of(h);
        IntSummaryStatistics rows =
                IntStream.range(0, h.rows()).map(h::rowDegree).summaryStatistics();
        IntSummaryStatistics columns =
                IntStream.range(0, h.n()).map(h::columnDegree).summaryStatistics();
        List<String> models = Models.bundledFor(code);
        Layout layout = code.layout();
        int[] message = layout.positionsOf(layout.messageColumns());
        int[] punctured = layout.positionsOf(layout.punctured());
        Optional<String> family = Optional.ofNullable(code.structure())
                .filter(_ -> code.puncturedParity() == 0)
                .map(NamedCode::name)
                .filter(name -> !name.equals(code.name()));
        row(
                "code",
                "%s%s",
                code.name(),
                family.map(name -> (layout.shortened().length > 0 ? ", decoded as " : ", which is ") + name)
                                .orElse("")
                        + (family.isPresent() && layout.shortened().length == 0 && !isOverDefaultField(code)
                                ? " with its bits in another order"
                                : ""));
        row("n, k", "%d, %d (rate %.3f)", code.transmittedLength(), code.dimension(), code.rate());
        row(
                "message",
                "%s",
                message.length == 0
                        ? "not systematic: a word is m*G"
                        : "positions " + Text.ranges(message) + ", counted from 0");
        if (code.isPunctured()) {
            row("punctured", "positions %s of %d", Text.ranges(punctured), layout.columns().length);
        }
        code.crc()
                .ifPresent(crc -> row(
                        "CRC",
                        "%s, %d bits after the message; the matrix and the permutations are those of the code without it",
                        crc.name(),
                        crc.checks().rows()));
        Optional<Polar> polar = Polar.of(code);
        boolean exact =
                polar.isPresent() && code.structure() != null && code.crc().isEmpty() && !code.isPunctured();
        row(
                "distance",
                "%s",
                code.sentDistance() == 0 ? "not known" : (exact ? "" : "at least ") + code.sentDistance());
        ObjectNode ofPolar = polar.map(found -> describe(found, code)).orElseGet(Json::object);
        row("matrix", "%s: %d rows, rank %d, %d ones", code.matrix(), h.rows(), code.rank(), h.ones());
        row(
                "degrees",
                "rows %d to %d, columns %d to %d",
                rows.getMin(),
                rows.getMax(),
                columns.getMin(),
                columns.getMax());
        row("4-cycles", "%d, at most %d through one column", cycles.total(), cycles.most());
        row(
                "permutations",
                "%d%s",
                code.permutations().count(),
                code.permutations()
                        .name()
                        .map(name -> ", the " + name + " group")
                        .orElse(""));
        if (code.puncturedParity() > 0) {
            row("", "the matrix has one more row and column, for the overall parity bit that is not sent");
        }
        row("bundled models", "%s", models.isEmpty() ? "none" : String.join(", ", models));
        emit(() -> {
            ObjectNode node = Json.object()
                    .put("code", code.name())
                    .put("matrix", code.matrix())
                    .put("n", code.transmittedLength())
                    .put("columns", code.motherLength())
                    .put("k", code.dimension())
                    .put("rows", h.rows())
                    .put("rank", code.rank())
                    .put("ones", h.ones())
                    .put("four_cycles", cycles.total())
                    .put("max_four_cycles_per_column", cycles.most())
                    .put("permutations", code.permutations().count())
                    .put("distance_bound", code.sentDistance())
                    .put("min_row_degree", rows.getMin())
                    .put("max_row_degree", rows.getMax())
                    .put("min_column_degree", columns.getMin())
                    .put("max_column_degree", columns.getMax())
                    .put("h_fingerprint", h.fingerprint());
            node.set("bundled_models", Json.value(models));
            node.set("message_positions", Json.value(message));
            node.set("punctured_positions", Json.value(punctured));
            family.ifPresent(name -> node.put("decoded_as", name));
            code.crc()
                    .ifPresent(crc -> node.put("crc", crc.name())
                            .put("crc_bits", crc.checks().rows()));
            return node.setAll(ofPolar);
        });
        return 0;
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void row(String name, String format, Object... arguments) {
        sayBeside(Text.format("%-16s", name), Text.format(format, arguments));
    }

    /** Prints what successive cancellation makes of the code, and returns the same for programs. */
    private ObjectNode describe(Polar polar, Code code) {
        boolean named = code.structure() != null;
        int[] information = polar.set().bits().stream().toArray();
        List<Integer> blocks = new AffineMaps(polar.set()).blocks();
        Group group = named ? code.permutations() : polar.group();
        long chains = polar.distinctChains(group).count();
        if (!named) {
            row(
                    "polar code",
                    "columns in %s order, distance %d, %d permutations; only sc and scl use these",
                    polar.reversed() ? "bit-reversed" : "natural",
                    polar.distance(),
                    group.count());
        }
        row("information set", "%s", Text.ranges(information));
        row(
                "blocks",
                "%s, from the lowest bit; sc can tell %d of the permutations apart",
                blocks.toString().replace('[', '(').replace(']', ')'),
                chains);
        ObjectNode node = Json.object()
                .put("bit_reversed", polar.reversed())
                .put("polar_distance", polar.distance())
                .put("distinct_for_sc", chains);
        node.set("information_set", Json.value(information));
        return node.set("blocks", Json.value(blocks));
    }

    private static boolean isOverDefaultField(Code code) {
        return code.layout().isPlain()
                && code.bch().map(bch -> bch.field().isDefault()).orElse(true);
    }
}
