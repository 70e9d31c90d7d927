package org.perm2vec.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** One format's reader of words. */
interface WordRows extends Closeable {
    /** Reads up to {@code most} words into {@code out}; fewer only at the end. */
    int read(float[] out, int most) throws IOException;

    /** Whether the words read so far were strings of bits, whatever was expected. */
    default boolean areBitStrings() {
        return false;
    }

    /** What looks wrong with the words read so far. */
    default List<String> warnings() {
        return List.of();
    }

    @Override
    default void close() throws IOException {}
}
