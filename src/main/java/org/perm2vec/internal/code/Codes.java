package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.base.Registry;

/** Builds a {@link Code} from its name or its matrix. */
public final class Codes {
    /** The families that --code can name. Their members are also recognised in a file. */
    public static final Registry<Family> FAMILIES = new Registry<Family>()
            .with("bch:N,K", new Family(Bch::parse, Bch::withSize))
            // A file keeps the permutations that are detected in it, unless --group asks for others.
            .with("ebch:N,K", new Family(ExtendedBch::parse, (_, _) -> Optional.empty()))
            .with("rm:R,M", new Family(ReedMuller::parse, ReedMuller::withSize));

    private static final int MAX_ENUMERATED_DIMENSION = 20;

    /** Finds a member of a family by its name, or by its length and dimension. */
    public record Family(
            Function<Registry.Spelling, NamedCode> named,
            BiFunction<Integer, Integer, Optional<? extends NamedCode>> sized) {}

    private Codes() {}

    /** Whether the text is meant as a name, not as a file. */
    public static boolean isName(String text) {
        return FAMILIES.syntaxOf(text).isPresent();
    }

    public static Code named(String name) {
        return named(name, MatrixForm.SYSTEMATIC);
    }

    public static Code named(String name, MatrixForm form) {
        NamedCode code = FAMILIES.parse(
                name, "code", (family, spelling) -> family.named().apply(spelling));
        return of(code.name(), code.matrix(), form, (_, _) -> Stream.of(code));
    }

    /** The code of a matrix, which is kept as it is unless a form is given. */
    public static Code of(String name, ParityCheck given, @Nullable MatrixForm form) {
        return of(
                name,
                given,
                form,
                (n, k) -> FAMILIES.values().stream().flatMap(family -> family.sized().apply(n, k).stream()));
    }

    private static Code of(
            String name,
            ParityCheck given,
            @Nullable MatrixForm form,
            BiFunction<Integer, Integer, Stream<NamedCode>> candidates) {
        int n = given.n();
        Encoder encoder = new Encoder(given);
        int k = encoder.k();
        require(
                k > 0,
                name + ": the matrix has rank n = " + n
                        + ", so its only codeword is zero; if it is stored transposed, transpose it");
        require(k < n, name + ": the matrix holds no ones, so it checks nothing");
        ParityCheck h = form == null ? given : inForm(name, given, encoder, form);
        String matrix = form == null ? "file" : Names.of(form);

        NamedCode known = candidates
                .apply(n, k)
                .filter(code -> checksAll(code.matrix(), encoder))
                .findFirst()
                .orElse(null);
        Group group = known != null ? known.group() : new Automorphisms(h, encoder).detect();
        return new Code(
                name,
                matrix,
                h,
                encoder,
                group,
                known != null ? known.distance() : distanceBound(h, encoder),
                known,
                0);
    }

    /** The parity-check matrix, in systematic form, of the code that these rows generate. */
    public static ParityCheck dual(ParityCheck generator) {
        BitVector[] rows = Echelon.of(generator).nullSpace().words();
        require(
                rows.length > 0,
                "the generator matrix has rank n, so the code has no parity checks;"
                        + " if it is stored transposed, transpose it");
        return systematic(ParityCheck.ofPacked(generator.n(), rows));
    }

    private static ParityCheck inForm(String name, ParityCheck h, Encoder encoder, MatrixForm form) {
        return switch (form) {
            case SYSTEMATIC -> systematic(h);
            case CYCLE_REDUCED -> CycleReduction.reduce(systematic(h));
            case CYCLIC -> {
                // The first systematic row of a cyclic code is its reversed check polynomial.
                int[] first = systematic(h).row(0);
                int[][] rows = new int[h.n() - encoder.k()][];
                Arrays.setAll(rows, r -> shifted(first, r, h.n()));
                ParityCheck shifts = new ParityCheck(h.n(), rows);
                if (first[first.length - 1] != encoder.k() || !checksAll(shifts, encoder)) {
                    throw new BadInputException(name + " is not a cyclic code, so it has no cyclic matrix");
                }
                yield shifts;
            }
        };
    }

    private static int[] shifted(int[] row, int by, int n) {
        return Arrays.stream(row).map(i -> (i + by) % n).sorted().toArray();
    }

    static ParityCheck systematic(ParityCheck h) {
        return ParityCheck.ofPacked(h.n(), Echelon.of(h).rows());
    }

    static boolean checksAll(ParityCheck h, Encoder encoder) {
        return Arrays.stream(encoder.generator().words()).allMatch(new Syndromes(h)::isCodeword);
    }

    /** The exact distance of a small code; otherwise 1, 2 or 3, as zero or repeated columns allow. */
    private static int distanceBound(ParityCheck h, Encoder encoder) {
        if (encoder.k() <= MAX_ENUMERATED_DIMENSION) {
            BitVector codeword = new BitVector(h.n());
            int least = h.n();
            for (int gray = 1; gray < 1 << encoder.k(); gray++) {
                codeword.add(encoder.generator().word(Integer.numberOfTrailingZeros(gray)));
                least = Math.min(least, codeword.weight());
            }
            return least;
        }
        ParityCheck columns = h.transpose();
        Set<IntBuffer> distinct = new HashSet<>();
        for (int v = 0; v < h.n(); v++) {
            if (h.columnDegree(v) == 0) {
                return 1;
            }
            distinct.add(IntBuffer.wrap(columns.row(v)));
        }
        return distinct.size() < h.n() ? 2 : 3;
    }
}
