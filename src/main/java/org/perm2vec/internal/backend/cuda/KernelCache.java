package org.perm2vec.internal.backend.cuda;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.perm2vec.internal.backend.Nvrtc;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Digests;
import org.perm2vec.internal.io.AtomicFile;

/**
 * Compiled modules, kept in memory and on disk. A file starts with its own checksum, so a damaged one is compiled
 * again.
 */
final class KernelCache {
    private static final int CHECKSUM_LENGTH = 64;
    private static final Map<String, byte[]> LOADED = new ConcurrentHashMap<>();

    private KernelCache() {}

    static byte[] image(Nvrtc compiler, KernelSource source, int architecture) {
        String target = compiler.target(architecture);
        String key = Digests.of((compiler + target + source + source.text()).getBytes(StandardCharsets.UTF_8));
        return LOADED.computeIfAbsent(key, _ -> {
            Path file = folder().resolve(key + ".kernels");
            return read(file)
                    .orElseGet(
                            () -> store(file, source.compile(compiler, target).image()));
        });
    }

    private static Path folder() {
        String chosen = System.getenv("PERM2VEC_CACHE");
        if (chosen != null && !chosen.isEmpty()) {
            return Path.of(chosen);
        }
        String base = System.getenv("XDG_CACHE_HOME");
        return (base != null && !base.isEmpty()
                        ? Path.of(base)
                        : Path.of(System.getProperty("user.home", "."), ".cache"))
                .resolve("perm2vec");
    }

    private static Optional<byte[]> read(Path file) {
        try {
            byte[] stored = Files.readAllBytes(file);
            int length = Math.min(CHECKSUM_LENGTH, stored.length);
            return Optional.of(Arrays.copyOfRange(stored, length, stored.length))
                    .filter(image ->
                            Digests.of(image).equals(new String(stored, 0, length, StandardCharsets.US_ASCII)));
        } catch (IOException _) {
            return Optional.empty();
        }
    }

    private static byte[] store(Path file, byte[] image) {
        try {
            Files.createDirectories(folder());
            AtomicFile.write(
                    file,
                    ByteBuffer.allocate(CHECKSUM_LENGTH + image.length)
                            .put(Digests.of(image).getBytes(StandardCharsets.US_ASCII))
                            .put(image)
                            .array());
        } catch (IOException | BadInputException e) {
            System.getLogger("org.perm2vec")
                    .log(
                            System.Logger.Level.WARNING,
                            "kernels are not cached (" + e + "); set PERM2VEC_CACHE to a writable folder");
        }
        return image;
    }
}
