package org.perm2vec.internal.backend.cuda;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import jcuda.driver.JCudaDriver;
import jcuda.jcublas.JCublas2;
import org.perm2vec.internal.backend.UnavailableException;

/**
 * Loads JCuda's native libraries. JCuda unpacks each to a fixed name in the temporary folder, not atomically, and loads
 * whatever it finds there; a cut file kills the JVM. So it is shown a new private folder while it does that.
 */
enum Natives {
    DRIVER,
    CUBLAS;

    private static final String TEMPORARY = "java.io.tmpdir";
    private static final Set<Natives> LOADED = EnumSet.noneOf(Natives.class);
    /** A class that failed to start gives no cause the second time. */
    private static final Map<Natives, UnavailableException> FAILED = new EnumMap<>(Natives.class);

    /** NVIDIA's library of the same name must be loaded first. */
    void require() {
        synchronized (LOADED) {
            if (!LOADED.contains(this) && !FAILED.containsKey(this)) {
                load();
            }
            UnavailableException failure = FAILED.get(this);
            if (failure != null) {
                throw failure;
            }
        }
    }

    private void load() {
        String shared = System.getProperty(TEMPORARY, "");
        String remedy =
                "; name a folder that can hold programs, as in PERM2VEC_JAVA_OPTS=-D" + TEMPORARY + "=$HOME/tmp";
        File folder;
        try {
            folder = Files.createTempDirectory(Path.of(shared), "perm2vec-").toFile();
        } catch (IOException e) {
            throw new UnavailableException(
                    "JCuda cannot be unpacked in the temporary folder " + shared + " (" + e + ")" + remedy, e);
        }
        System.setProperty(TEMPORARY, folder.getPath());
        try {
            switch (this) {
                case DRIVER -> JCudaDriver.setExceptionsEnabled(false);
                case CUBLAS -> JCublas2.initialize();
            }
            LOADED.add(this);
        } catch (UnsatisfiedLinkError e) {
            // The message holds two stack traces, and the last cause in it is the true one.
            String cause = String.valueOf(e.getMessage())
                    .lines()
                    .filter(line -> line.startsWith("java."))
                    .reduce(e.toString(), (_, last) -> last);
            String advice = cause.contains("No resource")
                    ? "; JCuda has no natives for this platform on the class path"
                    : remedy;
            FAILED.put(
                    this,
                    new UnavailableException(
                            "JCuda cannot be loaded from the temporary folder " + shared + " (" + cause + ")" + advice,
                            e));
        } finally {
            System.setProperty(TEMPORARY, shared);
            // Unix keeps a loaded library alive without its name. Elsewhere the deletion fails, and the file stays.
            Stream.concat(Stream.ofNullable(folder.listFiles()).flatMap(Arrays::stream), Stream.of(folder))
                    .forEach(File::delete);
        }
    }
}
