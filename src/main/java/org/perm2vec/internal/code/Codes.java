package org.perm2vec.internal.code;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.base.Names;

/** Builds a {@link Code} from its name or its matrix. */
public final class Codes {
    private static final Pattern NAME = Pattern.compile("(?i)(bch|rm):\\s*(\\d{1,9})\\s*,\\s*(\\d{1,9})");
    private static final int MAX_ENUMERATED_DIMENSION = 20;

    private Codes() {}

    /** Whether the text is meant as a name, not as a file. */
    public static boolean isName(String text) {
        String lower = text.toLowerCase(Locale.ROOT);
        return lower.startsWith("bch:") || lower.startsWith("rm:");
    }

    public static Code named(String name) {
        return named(name, MatrixForm.SYSTEMATIC);
    }

    public static Code named(String name, MatrixForm form) {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()) {
            throw new BadInputException(
                    "cannot read the code '" + name + "'; write bch:N,K or rm:R,M, as in bch:63,45");
        }
        int a = Integer.parseInt(parts.group(2));
        int b = Integer.parseInt(parts.group(3));
        String family = parts.group(1).toLowerCase(Locale.ROOT);
        ParityCheck h = family.equals("bch") ? Bch.of(a, b).cyclicMatrix() : new ReedMuller(a, b).matrix();
        return of(family + ":" + a + "," + b, h, form);
    }

    /** The code of a matrix, which is kept as it is unless a form is given. BCH and Reed-Muller codes are recognised. */
    public static Code of(String name, ParityCheck given, @Nullable MatrixForm form) {
        int n = given.n();
        Encoder encoder = new Encoder(given);
        int k = encoder.k();
        BadInputException.require(
                k > 0,
                name + ": the matrix has rank n = " + n
                        + ", so its only codeword is zero; if it is stored transposed, transpose it");
        BadInputException.require(k < n, name + ": the matrix holds no ones, so it checks nothing");
        ParityCheck h = form == null ? given : inForm(name, given, encoder, form);
        String matrix = form == null ? "file" : Names.of(form);

        if (Bch.exists(n, k)) {
            Bch bch = Bch.of(n, k);
            if (checksAll(bch.cyclicMatrix(), encoder)) {
                Permutations group = Permutations.affine(n, Integer.bitCount(n), n);
                return new Code(name, matrix, h, encoder, group, 2 * bch.t() + 1, bch);
            }
        }
        Optional<ReedMuller> reedMuller = ReedMuller.withSize(n, k).filter(rm -> checksAll(rm.matrix(), encoder));
        if (reedMuller.isPresent()) {
            return new Code(
                    name,
                    matrix,
                    h,
                    encoder,
                    reedMuller.get().affineSample(),
                    reedMuller.get().distance(),
                    null);
        }
        return new Code(
                name, matrix, h, encoder, new Automorphisms(h, encoder).detect(), distanceBound(h, encoder), null);
    }

    /** The parity-check matrix, in systematic form, of the code that these rows generate. */
    public static ParityCheck dual(ParityCheck generator) {
        long[][] rows = Echelon.of(generator).nullSpace();
        BadInputException.require(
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
                Arrays.setAll(
                        rows,
                        r -> Arrays.stream(first)
                                .map(i -> (i + r) % h.n())
                                .sorted()
                                .toArray());
                ParityCheck shifts = new ParityCheck(h.n(), rows);
                if (first[first.length - 1] != encoder.k() || !checksAll(shifts, encoder)) {
                    throw new BadInputException(name + " is not a cyclic code, so it has no cyclic matrix");
                }
                yield shifts;
            }
        };
    }

    private static ParityCheck systematic(ParityCheck h) {
        return ParityCheck.ofPacked(h.n(), Echelon.of(h).rows());
    }

    private static boolean checksAll(ParityCheck h, Encoder encoder) {
        Syndromes syndromes = new Syndromes(h);
        return Arrays.stream(encoder.generator()).allMatch(codeword -> syndromes.isCodeword(codeword, 0));
    }

    /** The exact distance of a small code; otherwise 1, 2 or 3, as zero or repeated columns allow. */
    private static int distanceBound(ParityCheck h, Encoder encoder) {
        if (encoder.k() <= MAX_ENUMERATED_DIMENSION) {
            long[] codeword = new long[Bits.stride(h.n())];
            int least = h.n();
            for (int gray = 1; gray < 1 << encoder.k(); gray++) {
                Bits.xor(encoder.generator()[Integer.numberOfTrailingZeros(gray)], 0, codeword, 0, codeword.length);
                least = Math.min(least, Bits.weight(codeword, 0, codeword.length));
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
