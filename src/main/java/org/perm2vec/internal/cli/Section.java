package org.perm2vec.internal.cli;

import java.util.List;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/**
 * Options that stand under one heading of a command's help, with the most used first. An option that an earlier section has is left
 * out, so a section can end with a whole list of {@link Options} to take what remains of it.
 */
record Section(String heading, List<Option<?>> options) {
    static final Section CODE = of("The code", Options.CODE, Options.GROUP, Options.CRC, Options.MATRIX);
    static final Section CONVENTIONS =
            of("How words are written", Options.BIT_ORDER, Options.PARITY, Options.ENCODING, Options.FIELD_POLYNOMIAL);
    static final Section OWN_CODE = new Section("Your own matrix or permutations", Options.FOR_CODE);
    static final Section DECODER = of("The decoder", Options.DECODER, Options.SELECT, Options.TOP)
            .and(Options.FOR_ENSEMBLE)
            .and(Options.FOR_CONSTITUENT);
    static final Section HARDWARE = new Section("Hardware", Options.FOR_HARDWARE);

    static Section of(String heading, Option<?>... options) {
        return new Section(heading, List.of(options));
    }

    Section and(List<Option<?>> more) {
        return new Section(heading, Options.join(options, more));
    }
}
