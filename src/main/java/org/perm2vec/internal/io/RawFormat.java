package org.perm2vec.internal.io;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Little-endian values with no header, as GNU Radio's file sink writes them. */
public enum RawFormat {
    FLOAT32('f', 4, "f32", "float32"),
    FLOAT64('f', 8, "f64", "float64"),
    INT8('i', 1, "s8", "i8", "int8"),
    INT16('i', 2, "s16", "i16", "int16"),
    /** Pairs of float32, with BPSK in the first. */
    COMPLEX64('f', 4, "cf32", "fc32", "c64", "cfile", "complex64"),
    /** No extension names these two, since .u8 could be either. */
    UINT8('u', 1),
    BITS('u', 1);

    /** Types that cannot be read, and would be misread as another. */
    private static final List<String> FOREIGN = List.of(
            "u8", "u16", "s32", "i32", "f16", "cu8", "cs8", "ci8", "sc8", "cs16", "ci16", "sc16", "cf64", "fc64");

    private final char kind;
    private final int size;
    private final String extensions;

    RawFormat(char kind, int size, String... extensions) {
        this.kind = kind;
        this.size = size;
        this.extensions = String.join("|", extensions);
    }

    static Optional<RawFormat> ofExtension(String extension) {
        return Arrays.stream(values())
                .filter(format -> !extension.isEmpty() && extension.matches(format.extensions))
                .findFirst();
    }

    static boolean isForeign(String extension) {
        return FOREIGN.contains(extension);
    }

    public Levels levels() {
        return this == UINT8 ? Levels.UINT8 : this == BITS ? Levels.BITS : Levels.SIGNED;
    }

    NpyHeader type() {
        return NpyHeader.raw(kind, size, ByteOrder.LITTLE_ENDIAN);
    }

    /** How many numbers make one value: two for a complex one. */
    int parts() {
        return this == COMPLEX64 ? 2 : 1;
    }
}
