package org.perm2vec.internal.backend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CudaLibraryTest {
    @Test
    void theSearchGoesOnPastAnEntryThatIsNoPath(@TempDir Path prefix) throws IOException {
        Path library =
                Files.createFile(Files.createDirectory(prefix.resolve("lib")).resolve("libempty.so"));
        List<String> faults = new ArrayList<>();
        System.setProperty("perm2vec.python.path", prefix + "\0" + File.pathSeparator + prefix);
        try {
            assertThat(new CudaLibrary("libempty.so", "").load(faults::add)).isEmpty();
        } finally {
            System.clearProperty("perm2vec.python.path");
        }
        assertThat(faults).containsExactly(library + " cannot be loaded");
    }
}
