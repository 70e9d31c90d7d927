package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;

/** Streams words of n soft values from any supported file. NaN is refused; infinities pass. */
public final class SoftValues implements Closeable {
    /** One format's reader. */
    interface Rows extends Closeable {
        /** Reads up to {@code most} words into {@code out}; fewer only at the end. */
        int read(float[] out, int most) throws IOException;
    }

    private final Input input;
    private final Rows rows;
    private final int n;
    private long words;
    private long erased;
    private boolean onlyBits = true;
    private boolean anyNegative;

    /** {@code raw} forces raw float32, for the rare file whose bytes look like text. */
    public SoftValues(Location location, int n, boolean raw, Monitor monitor) throws IOException {
        this.n = n;
        input = new Input(location);
        try {
            rows = switch (raw ? Content.BINARY : input.content) {
                case TEXT -> new TextRows(new TextLines(input.source, input.stream), n, monitor);
                case BINARY -> new RawRows(input, n, location);
                case NPY, MAT -> tableRows(input.table(List.of("llr", "llrs", "y"), this::checkShape));
            };
        } catch (IOException | RuntimeException e) {
            input.close();
            throw e;
        }
    }

    private void checkShape(long count, long columns) {
        if (columns != n && !(count == n && columns == 1)) {
            throw new BadInputException(input.source + " is " + count + " x " + columns
                    + ", and the code needs rows of n = " + n + " values; "
                    + (count == n
                            ? "it looks transposed, so transpose it"
                            : count == 1 && columns % n == 0 ? "reshape it to (-1, " + n + ")" : "check --code"));
        }
    }

    private Rows tableRows(Table table) {
        return new Rows() {
            private long next;

            @Override
            public int read(float[] out, int most) throws IOException {
                // A column of n values is one word.
                int rowsPerWord = n / (int) table.columns();
                int count = (int) Math.min(most, (table.rows() - next) / rowsPerWord);
                table.read(next, count * rowsPerWord, out);
                next += (long) count * rowsPerWord;
                return count;
            }

            @Override
            public void close() throws IOException {
                table.close();
            }
        };
    }

    /** Reads up to {@code most} words, and returns how many; 0 at the end. */
    public int read(float[] out, int most) throws IOException {
        int count = rows.read(out, most);
        require(count > 0 || words > 0, input.source + " holds no words");
        for (int w = 0; w < count; w++, words++) {
            boolean zero = true;
            for (int i = 0; i < n; i++) {
                float value = out[w * n + i];
                if (Float.isNaN(value)) {
                    throw new BadInputException(input.source + " word " + (words + 1) + ", value " + (i + 1)
                            + ": NaN; write 0 for a bit that is unknown");
                }
                zero &= value == 0;
                onlyBits &= value == 0 || value == 1;
                anyNegative |= value < 0;
            }
            erased += zero ? 1 : 0;
        }
        return count;
    }

    /** What looks wrong with the words read so far. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (erased > 0) {
            warnings.add(
                    input.source + ": " + erased + " of " + words + " words are all zero. They carry no information,"
                            + " so their all-zero output is a guess, not an error-free word");
        }
        if (onlyBits && erased < words) {
            warnings.add(input.source
                    + " holds only 0 and 1, which looks like bits, not soft values. Every word then decodes to zeros;"
                    + " pass 1 - 2*bit, scaled by its reliability");
        } else if (!anyNegative && erased < words && words * n > 1000) {
            warnings.add(input.source
                    + " holds no negative value, so every word decodes alike. Unless the all-zero word was sent without"
                    + " errors, these are probabilities or unsigned values, not LLRs");
        }
        return warnings;
    }

    /** The words read so far whose values are all zero. */
    public long erased() {
        return erased;
    }

    @Override
    public void close() throws IOException {
        try (input) {
            rows.close();
        }
    }
}
