package org.perm2vec.internal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.perm2vec.LinearCode;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.io.BitWriter;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.WordFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "encode", description = "Encode messages: [words, k] of 0 and 1 in, [words, n] out.")
final class EncodeCommand extends Subcommand {
    private static final int CHUNK_BITS = 1 << 18;

    @Mixin
    CodeOptions codeOptions;

    @Mixin
    WordOptions files;

    @Override
    int run() throws IOException {
        files.check(codeOptions.files(), null, json);
        BadInputException.require(!BitWriter.misleads(files.out), BitWriter.refusal(files.out));
        refuse("on encoding", "--group", "--automorphisms", "--permutations");
        boolean transposed = codeOptions.takeTransposeForWords();
        LinearCode code = codeOptions.open(terminal());
        codeOptions.warnOfMessages(terminal());
        long written = 0;
        try (WordFile messages = files.open(code.k(), true, transposed, terminal());
                BitWriter words = new BitWriter(files.out, code.n())) {
            int size = CHUNK_BITS / code.n();
            for (WordFile.Rows chunk = messages.next(size); chunk.count() > 0; chunk = messages.next(size)) {
                written += chunk.count();
                byte[] bits = new byte[chunk.count() * code.k()];
                for (int i = 0; i < bits.length; i++) {
                    bits[i] = (byte) chunk.values()[i];
                }
                ByteBuffer encoded = ByteBuffer.allocate(chunk.count() * code.n());
                code.encode(ByteBuffer.wrap(bits), encoded);
                words.write(encoded.array(), chunk.count());
            }
            words.commit();
        }
        terminal().note(Text.format("encoded %,d words of %s", written, code));
        ObjectNode report =
                Json.object().put("words", written).put("n", code.n()).put("k", code.k());
        emit(() -> report);
        return 0;
    }
}
