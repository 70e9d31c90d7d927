package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.WordFile;
import org.perm2vec.internal.io.WordWriter;
import org.perm2vec.internal.option.Options;
import picocli.CommandLine.Command;

@Command(name = "encode", description = "Encode messages: [words, k] of 0 and 1 in, [words, n] out.")
final class EncodeCommand extends WordCommand {
    private static final int CHUNK_BITS = 1 << 18;

    EncodeCommand() {
        super(List.of(Options.IN_FORMAT));
    }

    @Override
    int run() throws IOException {
        checkFiles(null);
        Path out = choices.get(OUT);
        BadInputException.require(!WordWriter.misleads(out), WordWriter.refusal(out));
        choices.refuse("on encoding", Options.FOR_GROUP);
        Code code = code();
        warnOfMessages("warning: ");
        long written = 0;
        try (WordFile messages = open(code.dimension(), true);
                WordWriter words = new WordWriter(out, code.transmittedLength())) {
            int size = CHUNK_BITS / code.motherLength();
            for (WordFile.Rows chunk = messages.next(size); chunk.count() > 0; chunk = messages.next(size)) {
                written += chunk.count();
                byte[] bits = new byte[chunk.count() * code.dimension()];
                for (int i = 0; i < bits.length; i++) {
                    bits[i] = (byte) chunk.values()[i];
                }
                words.write(code.encode(bits, chunk.count()), chunk.count());
            }
            words.commit();
        }
        terminal().note(Text.format("encoded %,d words of %s", written, code.name()));
        ObjectNode report = Json.object()
                .put("words", written)
                .put("n", code.transmittedLength())
                .put("k", code.dimension());
        emit(() -> report);
        return 0;
    }
}
