package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/** The groups that --group can choose. */
public final class Groups {
    public static final Registry<UnaryOperator<Code>> KINDS = new Registry<UnaryOperator<Code>>()
            .with("cyclic", Groups::cyclic)
            .with("affine", Groups::affine)
            .with("quasi-cyclic", Groups::quasiCyclic);

    private Groups() {}

    public static Code choose(Code code, String group) {
        return KINDS.get(KINDS.read(group, Options.GROUP)).apply(code);
    }

    /** The code with the group that the choices name, if they name one. */
    public static Code chosen(Code code, Choices choices) {
        return choices.has(Options.GROUP) ? choose(code, choices.get(Options.GROUP)) : code;
    }

    /** The code before the affine group gave it a bit that is not sent. One with a CRC stays as it is. */
    public static Code withoutParityBit(Code code) {
        if (code.puncturedParity() == 0 || code.crc().isPresent()) {
            return code;
        }
        int[][] rows =
                IntStream.range(0, code.h().rows() - 1).mapToObj(code.h()::row).toArray(int[][]::new);
        Code plain = Codes.inOwnOrder(code.name(), new ParityCheck(code.motherLength() - 1, rows), null);
        return Convention.DEFAULT.arrange(plain, code.layout().columns(), 0);
    }

    /** Shifts and doublings. Those of an extended BCH code leave its parity bit in place. */
    private static Code cyclic(Code code) {
        ExtendedBch extended = asExtendedBch(code).orElse(null);
        if (extended != null) {
            Group all = extended.group();
            return code.withPermutations(PermutationTable.of(
                    code.motherLength(),
                    IntStream.range(0, all.count() / code.motherLength())
                            .mapToObj(all::get)
                            .toList()));
        }
        Group found = new Automorphisms(code.h(), code.encoder()).detect();
        require(
                found.count() > 1,
                code.name() + " is not a cyclic code, so " + Options.GROUP.with("cyclic")
                        + " has nothing to select from; " + remedy());
        return code.withPermutations(found);
    }

    private static Code quasiCyclic(Code code) {
        int z = code.structure() instanceof Ldpc ldpc
                ? ldpc.z()
                : new Automorphisms(code.h(), code.encoder()).circulantSize();
        require(
                z > 1,
                code.name() + " is not quasi-cyclic in blocks of neighbouring columns, so "
                        + Options.GROUP.with("quasi-cyclic")
                        + " has nothing to select from; " + remedy());
        return code.withPermutations(PermutationTable.quasiCyclic(code.motherLength(), z));
    }

    /**
     * A plain BCH word joins the extended code with a parity bit that was never sent, as in Chen and Ye's list decoder.
     */
    private static Code affine(Code code) {
        if (code.structure() instanceof Bch bch) {
            ExtendedBch extended = new ExtendedBch(bch);
            ParityCheck systematic = Matrices.systematic(extended.matrix());
            ParityCheck h = code.h().extended(systematic.row(systematic.rows() - 1));
            return extended(code, extended, h, code.layout().extended());
        }
        ExtendedBch extended = asExtendedBch(code)
                .orElseThrow(() -> new BadInputException(Options.GROUP.with("affine")
                        + " needs a narrow-sense primitive BCH code, plain or extended, and " + code.name()
                        + " is not one; " + remedy()));
        return extended(code, extended, code.h(), code.layout());
    }

    /** A column that {@code h} has beyond the code's own is the parity bit that is not sent. */
    private static Code extended(Code code, ExtendedBch as, ParityCheck h, Layout layout) {
        int puncturedParity = h.n() - code.motherLength();
        return new Code(
                code.name(), code.matrix(), h, new Encoder(h), as.group(), as.distance(), as, puncturedParity, layout);
    }

    /** The end of a message on a group that the code lacks. */
    private static String remedy() {
        return "leave " + Options.GROUP + " out, or give generators with " + Options.AUTOMORPHISMS;
    }

    private static Optional<ExtendedBch> asExtendedBch(Code code) {
        return Recognition.extendedBch(
                code.encoder(), IntStream.range(0, code.motherLength()).toArray());
    }
}
