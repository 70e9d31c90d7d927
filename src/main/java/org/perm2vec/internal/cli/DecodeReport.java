package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.decode.DecodedWords;
import org.perm2vec.internal.decode.Decoders;
import org.perm2vec.internal.io.AtomicFile;
import org.perm2vec.internal.io.Json;

/** Counts what became of the words, and writes a line for each if there is somewhere to. */
final class DecodeReport implements Closeable {
    private final @Nullable AtomicFile file;
    private final @Nullable PrintWriter stdout;
    private long words;
    private long codewords;
    private long certified;
    private long runs;
    private long outOfBudget;

    DecodeReport(@Nullable Path path, PrintWriter out) throws IOException {
        stdout = WordCommand.isStandardOutput(path) ? out : null;
        file = path == null || stdout != null ? null : new AtomicFile(path);
    }

    /** {@code flips} is the last column, if there is one. */
    void add(DecodedWords decoded, int @Nullable [] flips) throws IOException {
        outOfBudget += decoded.searchesOutOfBudget();
        StringBuilder lines = new StringBuilder(
                words > 0 ? "" : "word,codeword,certified,runs" + (flips == null ? "\n" : ",flips\n"));
        for (int w = 0; w < decoded.count(); w++, words++) {
            codewords += decoded.codeword()[w] ? 1 : 0;
            certified += decoded.certificates() != null && decoded.certified()[w] ? 1 : 0;
            runs += decoded.runs()[w];
            if (file != null || stdout != null) {
                lines.append(words)
                        .append(decoded.codeword()[w] ? ",1" : ",0")
                        .append(decoded.certified()[w] ? ",1," : ",0,")
                        .append(decoded.runs()[w])
                        .append(flips == null ? "\n" : "," + flips[w] + "\n");
            }
        }
        if (file != null) {
            file.write(StandardCharsets.US_ASCII.encode(lines.toString()));
        }
        if (stdout != null && stdout.append(lines).checkError()) {
            throw new IOException("cannot write to standard output");
        }
    }

    long words() {
        return words;
    }

    Optional<String> warning() {
        return outOfBudget == 0 ? Optional.empty() : Optional.of(Decoders.outOfBudget(outOfBudget, words));
    }

    ObjectNode counts() {
        return Json.object()
                .put("words", words)
                .put("codewords", codewords)
                .put("certified", certified)
                .put("mean_runs", (double) runs / words)
                .put("searches_out_of_budget", outOfBudget);
    }

    void commit() throws IOException {
        if (file != null) {
            file.commit();
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
