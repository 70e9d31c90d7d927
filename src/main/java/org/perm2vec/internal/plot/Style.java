package org.perm2vec.internal.plot;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;

/**
 * How a series looks. Series differ in their markers or their dashes too, so a print without colour still tells them
 * apart.
 *
 * @param colour as 0xRRGGBB
 */
record Style(int colour, Symbol marker, boolean hollow, Dashes dashes) {
    /** Okabe and Ito's palette, which colour-blind readers can tell apart. */
    private static final int[] COLOURS = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000};

    private static final int[] GREYS = {0x555555, 0x999999, 0x222222};
    private static final List<Symbol> MARKERS = List.copyOf(EnumSet.range(Symbol.CIRCLE, Symbol.PENTAGON));
    private static final List<Dashes> PATTERNS = List.copyOf(EnumSet.range(Dashes.SOLID, Dashes.LONG_DASHED));

    /** More points than this are a line, which needs no markers. */
    private static final int MOST_MARKED = 30;

    enum Symbol {
        CIRCLE,
        SQUARE,
        TRIANGLE,
        DIAMOND,
        DOWN_TRIANGLE,
        PENTAGON,
        NONE
    }

    enum Dashes {
        SOLID(),
        DASHED(4, 2),
        DASH_DOTTED(5, 1.5f, 1, 1.5f),
        LONG_DASHED(9, 2),
        DOTTED(1, 1.5f),
        NONE();

        /** The lengths of its strokes and gaps, in points. */
        @SuppressWarnings("ImmutableEnumChecker")
        final float[] lengths;

        Dashes(float... lengths) {
            this.lengths = lengths;
        }
    }

    /** One for each series. They follow those of so many measured series that were drawn before. */
    static List<Style> of(List<Figure.Series> series, int before) {
        List<Style> styles = new ArrayList<>();
        int measured = before - 1;
        int theories = 0;
        for (Figure.Series one : series) {
            measured += one.purpose() == Figure.Purpose.MEASURED ? 1 : 0;
            int colour = COLOURS[Math.floorMod(measured, COLOURS.length)];
            Symbol marker = MARKERS.get(Math.floorMod(measured, MARKERS.size()));
            styles.add(
                    switch (one.purpose()) {
                        case MEASURED ->
                            one.marks().size() > MOST_MARKED
                                    ? new Style(colour, Symbol.NONE, false, pattern(measured))
                                    : new Style(colour, marker, false, pattern(measured / MARKERS.size()));
                        // Markers would hide those of the curve, which often lies on its bound.
                        case LOWER_BOUND ->
                            new Style(
                                    colour,
                                    measured < COLOURS.length && one.marks().size() > 1 ? Symbol.NONE : marker,
                                    true,
                                    Dashes.DOTTED);
                        case UPPER_LIMIT -> new Style(colour, marker, true, Dashes.NONE);
                        case THEORY ->
                            new Style(
                                    GREYS[theories / PATTERNS.size() % GREYS.length],
                                    Symbol.NONE,
                                    false,
                                    pattern(++theories));
                    });
        }
        return styles;
    }

    private static Dashes pattern(int number) {
        return PATTERNS.get(number % PATTERNS.size());
    }
}
