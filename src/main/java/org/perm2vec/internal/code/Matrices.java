package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.option.MatrixForm;
import org.perm2vec.internal.option.Options;

/** The matrices of a code that users ask for. */
public final class Matrices {
    private Matrices() {}

    /** The parity-check matrix, in systematic form, of the code that these rows generate. */
    public static ParityCheck dual(ParityCheck generator) {
        BitVector[] rows = Echelon.of(generator).nullSpace().words();
        require(
                rows.length > 0,
                "the generator matrix has rank n, so the code has no parity checks; if it is stored transposed, add "
                        + Options.TRANSPOSE);
        return systematic(ParityCheck.ofPacked(generator.n(), rows));
    }

    static ParityCheck inForm(String name, ParityCheck h, Encoder encoder, MatrixForm form) {
        return switch (form) {
            case SYSTEMATIC -> systematic(h);
            case CYCLE_REDUCED -> CycleReduction.reduce(systematic(h));
            case CYCLIC -> {
                // The first systematic row of a cyclic code is its reversed check polynomial.
                int[] first = systematic(h).row(0);
                ParityCheck shifts = ParityCheck.shifts(h.n(), first, h.n() - encoder.k());
                require(
                        first[first.length - 1] == encoder.k() && Codes.checksAll(shifts, encoder),
                        name + " is not a cyclic code, so it has no cyclic matrix");
                yield shifts;
            }
        };
    }

    static ParityCheck systematic(ParityCheck h) {
        return ParityCheck.ofPacked(h.n(), Echelon.of(h).rows());
    }

    /** The columns of the user's codeword, and any overall parity bit that the group adds. */
    static int[] shown(Code code) {
        return IntStream.concat(
                        Arrays.stream(code.layout().columns()),
                        IntStream.range(code.motherLength() - code.puncturedParity(), code.motherLength()))
                .toArray();
    }

    /** H for the user's words. A systematic one has the identity on the user's parity bits. */
    public static ParityCheck checks(Code code) {
        int[] shown = shown(code);
        if (!code.matrix().equals(Names.of(MatrixForm.SYSTEMATIC))) {
            return code.allChecks().select(shown);
        }
        int[] message = code.layout().encoder().columns();
        int[] order = IntStream.concat(Arrays.stream(message), Arrays.stream(Layout.without(shown, message)))
                .toArray();
        int[] place = new int[code.motherLength()];
        IntStream.range(0, order.length).forEach(j -> place[order[j]] = j);
        return systematic(code.allChecks().select(order)).select(PermutationTable.compose(place, shown));
    }

    /** As {@link #checks}, without the parity bit that the affine group adds and without that bit's check. */
    public static ParityCheck checksOfSent(Code code) {
        ParityCheck h = checks(code);
        int n = h.n() - code.puncturedParity();
        return new ParityCheck(
                n,
                IntStream.range(0, h.rows())
                        .mapToObj(h::row)
                        .filter(row -> row.length == 0 || row[row.length - 1] < n)
                        .toArray(int[][]::new));
    }

    /** G for the user's words: row i is the codeword of message bit i. */
    public static ParityCheck generator(Code code) {
        BitVector[] rows = new BitVector[code.dimension()];
        for (int i = 0; i < rows.length; i++) {
            byte[] message = new byte[rows.length];
            message[i] = 1;
            rows[i] = code.codewords(message, 1).word(0);
        }
        return ParityCheck.ofPacked(code.motherLength(), rows).select(shown(code));
    }
}
