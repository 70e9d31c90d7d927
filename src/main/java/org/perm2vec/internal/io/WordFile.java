package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Monitor;

/** Streams words from any supported file. Soft values may be infinite but not NaN, and bits must be 0 or 1. */
public final class WordFile implements Closeable {
    /**
     * Some words, [count, width].
     *
     * @param first the number of the first in the file
     * @param last whether the file is known to end with them
     * @param full whether more are ready; if not, the input has ended or paused
     */
    public record Rows(float[] values, int count, long first, boolean last, boolean full) {}

    private final Input input;
    private final WordRows rows;
    private final WordForm form;
    private final @Nullable ReadAhead ahead;
    private long words;
    private final SoftValueChecks checks;

    public WordFile(Location location, WordForm form, Monitor monitor) throws IOException {
        this.form = form;
        checks = new SoftValueChecks(form.width());
        input = new Input(location);
        try {
            rows = form.open(input, monitor);
        } catch (IOException | RuntimeException e) {
            input.close();
            throw e;
        }
        ahead = input.live ? new ReadAhead(rows, form.width(), input::isWaiting) : null;
    }

    /** Reads about {@code most} words; fewer at the end, and as soon as a pipe pauses. */
    public Rows next(int most) {
        try {
            float[] values = ahead != null ? ahead.take(most) : new float[most * form.width()];
            int count = ahead != null ? values.length / form.width() : rows.read(values, most);
            require(count > 0 || words > 0, input.source + " holds no words");
            for (int w = 0; w < count; w++, words++) {
                check(values, w * form.width());
            }
            if (levels() == Levels.SIGNED) {
                checks.see(values, count);
            }
            return new Rows(
                    values,
                    count,
                    words - count,
                    ahead != null ? ahead.isDrained() : count < most,
                    count >= most && (ahead == null || ahead.hasMore()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What the values stand for, which is known once a word has been read. */
    public Levels levels() {
        return rows.areBitStrings() ? Levels.BITS : form.levels();
    }

    private void check(float[] values, int from) {
        Levels levels = levels();
        for (int i = 0; i < form.width(); i++) {
            if (!levels.allows(values[from + i])) {
                throw new BadInputException(input.source + " word " + (words + 1) + ", value " + (i + 1) + ": "
                        + levels.refusal(values[from + i]));
            }
        }
    }

    /** What looks wrong with the soft values, once all are read. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(rows.warnings());
        warnings.addAll(checks.warnings(input.source));
        return warnings;
    }

    /** The number of words read so far whose values are all zero. */
    public long erased() {
        return checks.erased();
    }

    @Override
    public void close() throws IOException {
        if (ahead != null) {
            ahead.stop();
        }
        try (input) {
            rows.close();
        }
    }
}
