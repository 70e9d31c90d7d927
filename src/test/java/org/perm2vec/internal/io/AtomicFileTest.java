package org.perm2vec.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.perm2vec.internal.Cli;

class AtomicFileTest {
    /** Writes one file many times over. */
    static final class Writer {
        public static void main(String[] args) throws IOException {
            for (int i = 0; i < 200; i++) {
                AtomicFile.write(Path.of(args[0]), new byte[] {1});
            }
        }
    }

    @Test
    void clearingNeverCostsAnotherProcessItsNewFile(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("out");
        Process writer = Cli.process(Writer.class, Cli.QUICK, "{}", file).start();
        while (writer.isAlive()) {
            new AtomicFile(file).close();
        }
        Cli.finish(writer).ok();
        assertThat(folder.toFile().list()).containsExactly("out");
    }
}
