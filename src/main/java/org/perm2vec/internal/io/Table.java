package org.perm2vec.internal.io;

import java.io.Closeable;
import java.io.IOException;

/** A two-dimensional array in a binary file, read a few rows at a time. A vector is one row. */
public interface Table extends Closeable {
    long rows();

    long columns();

    /** Reads {@code count} rows from row {@code first} on into {@code out}, row-major. */
    void read(long first, int count, float[] out) throws IOException;
}
