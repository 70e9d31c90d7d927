package org.perm2vec.internal.decode;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;

/** A decoder that works on one word at a time on the CPU. One instance serves one thread. */
public interface Finisher {
    /** Writes the codeword for the word at {@code llr[from]} to {@code out[at]}, or returns false if it finds none. */
    boolean decode(float[] llr, int from, long[] out, int at);

    /**
     * Which finisher, if any.
     *
     * @param order the order of ordered-statistics decoding
     */
    record Choice(Kind kind, int order) implements Serializable {
        public static final Choice NONE = new Choice(Kind.NONE, 0);
        public static final Choice ALGEBRAIC = new Choice(Kind.ALGEBRAIC, 0);

        /** The family of decoder. */
        public enum Kind {
            NONE,
            OSD,
            ALGEBRAIC
        }

        /** Reads "osd:T". */
        public static Choice osd(String text) {
            BadInputException.require(
                    text.matches("osd:\\d{1,9}"),
                    "cannot read '" + text + "'; write osd:T with an order T, as in osd:2");
            return new Choice(Kind.OSD, Integer.parseInt(text.substring(4)));
        }

        void check(Code code) {
            if (kind == Kind.OSD) {
                OrderedStatistics.checkOrder(code, order);
            }
            BadInputException.require(
                    kind != Kind.ALGEBRAIC || code.bch() != null,
                    "--decoder algebraic needs a narrow-sense primitive BCH code, and " + code.name()
                            + " is not one; try osd:2");
        }

        @Nullable
        Finisher open(Code code) {
            return switch (kind) {
                case NONE -> null;
                case OSD -> new OrderedStatistics(code, order);
                case ALGEBRAIC -> new BerlekampMassey(Objects.requireNonNull(code.bch()));
            };
        }

        @Override
        public String toString() {
            return kind == Kind.OSD ? "osd:" + order : Names.of(kind);
        }
    }
}
