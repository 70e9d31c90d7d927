package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.WordFile;
import org.perm2vec.internal.io.WordWriter;
import org.perm2vec.internal.option.Options;
import picocli.CommandLine.Command;

@Command(
        name = "encode",
        header = "Encode your own messages.",
        customSynopsis = "--code CODE --in FILE --out FILE [OPTION]...",
        description = "Encodes a file of messages, with k bits in each row, into codewords of n bits.",
        footer = "perm2vec encode --code bch:63,45 --in messages.txt --out words.npy")
final class EncodeCommand extends WordCommand {
    private static final int CHUNK_BITS = 1 << 18;

    EncodeCommand() {
        super(
                Section.of("Input and output", IN, OUT, Options.IN_FORMAT),
                Section.of("The code", Options.CODE, Options.CRC, Options.MATRIX),
                Section.CONVENTIONS,
                Section.OWN_CODE);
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
