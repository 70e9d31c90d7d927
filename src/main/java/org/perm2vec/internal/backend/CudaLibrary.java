package org.perm2vec.internal.backend;

import java.io.File;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Machine;

/**
 * One of NVIDIA's libraries. One that is not on the library path is sought where installers put it, and loaded by its path. The system's
 * loader then gives that copy to whoever asks for it by name, as JCuda does.
 *
 * @param companions a glob for the libraries in its own folder that it needs in order to load
 */
public record CudaLibrary(String file, String companions) {
    public static final CudaLibrary CUBLAS =
            of("libcublas.so.12", "cublas64_12.dll", "{libcublasLt.so.12,cublasLt64_12.dll}");
    private static final CudaLibrary DRIVER = of("libcuda.so.1", "nvcuda.dll", "");

    /** The Python package puts its sys.path in this system property. */
    private static final String PYTHON_PATH = "perm2vec.python.path";

    /** Where libraries lie below a toolkit, a conda prefix or a Python prefix. */
    private static final List<String> BELOW = List.of(
            "lib64",
            "lib",
            "bin",
            "bin/x64",
            "Library/bin",
            "targets/*/lib",
            "nvidia/*/{lib,bin}",
            "nvidia/*/bin/x86_64",
            "lib/python3*/{site,dist}-packages/nvidia/*/lib",
            "Lib/site-packages/nvidia/*/bin",
            "Lib/site-packages/nvidia/*/bin/x86_64");

    private static CudaLibrary of(String linux, String windows, String companions) {
        return new CudaLibrary(System.getProperty("os.name", "").startsWith("Windows") ? windows : linux, companions);
    }

    /** The run-time compiler of a major version of CUDA. */
    public static CudaLibrary nvrtc(int major) {
        return of("libnvrtc.so." + major, "nvrtc64_" + major + "0_0.dll", "");
    }

    /** That compiler loads this by name when it first compiles, and some releases do not look in their own folder. */
    public static CudaLibrary nvrtcBuiltins(int major, int minor) {
        return of("libnvrtc-builtins.so." + major + "." + minor, "nvrtc-builtins64_" + major + minor + ".dll", "");
    }

    /** The driver belongs to the system, so it is sought on the library path alone. */
    static void requireDriver() {
        try {
            SymbolLookup.libraryLookup(DRIVER.file, Arena.global());
        } catch (IllegalArgumentException | IllegalCallerException e) {
            throw Machine.hasNvidiaHardware()
                    ? new UnavailableException(DRIVER.file + " was not found; install the NVIDIA driver", e)
                    : new UnavailableException.NoHardware(
                            "neither an NVIDIA GPU nor its driver, " + DRIVER.file + ", was found", e);
        }
    }

    /** Loads it for good. If it cannot, it tells {@code fault} why. */
    public Optional<SymbolLookup> load(Consumer<String> fault) {
        try {
            return Optional.of(SymbolLookup.libraryLookup(file, Arena.global()));
        } catch (IllegalArgumentException | IllegalCallerException _) {
            return search(fault);
        }
    }

    private Optional<SymbolLookup> search(Consumer<String> fault) {
        List<Path> copies = prefixes()
                .flatMap(prefix -> BELOW.stream().flatMap(below -> expand(prefix, below + "/" + file)))
                .toList();
        String cause = file + " was not found";
        for (Path library : copies) {
            try {
                expand(Objects.requireNonNull(library.getParent()), companions)
                        .forEach(path -> SymbolLookup.libraryLookup(path, Arena.global()));
                return Optional.of(SymbolLookup.libraryLookup(library, Arena.global()));
            } catch (IllegalArgumentException | IllegalCallerException _) {
                cause = library + " cannot be loaded";
            }
        }
        fault.accept(cause);
        return Optional.empty();
    }

    /** The user's own choices come first. */
    private static Stream<Path> prefixes() {
        Path home = Path.of(Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home", ".")));
        return Stream.of(
                        variables("CUDA_HOME", "CUDA_PATH"),
                        paths(System.getProperty(PYTHON_PATH)),
                        variables("PYTHONPATH", "VIRTUAL_ENV", "CONDA_PREFIX"),
                        expand(Path.of("/usr/local"), "cuda*").sorted(Comparator.reverseOrder()),
                        Stream.of(home.resolve(".local"), Path.of("/opt/cuda")),
                        expand(home, ".pyenv/versions/*"),
                        // Whichever Python is on the path has its packages beside its programs.
                        variables("PATH").flatMap(programs -> Stream.of(programs.resolve(".."), programs)))
                .flatMap(Function.identity());
    }

    private static Stream<Path> variables(String... names) {
        return Stream.of(names).flatMap(name -> paths(System.getenv(name)));
    }

    private static Stream<Path> paths(@Nullable String list) {
        // A relative entry would load code from wherever the user happens to stand.
        return Arrays.stream(Objects.requireNonNullElse(list, "").split(File.pathSeparator, -1))
                .flatMap(CudaLibrary::parse)
                .filter(Path::isAbsolute);
    }

    /** An entry that is no path is skipped, such as one with a stray quotation mark on Windows. */
    private static Stream<Path> parse(String entry) {
        try {
            return Stream.of(Path.of(entry));
        } catch (InvalidPathException _) {
            return Stream.empty();
        }
    }

    /** The files below a folder that match a glob, one level for each of its parts. */
    private static Stream<Path> expand(Path folder, String glob) {
        String[] parts = glob.split("/", 2);
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, parts[0])) {
            entries.forEach(found::add);
        } catch (IOException | DirectoryIteratorException _) {
            return Stream.empty();
        }
        return found.stream().sorted().flatMap(path -> parts.length == 1 ? Stream.of(path) : expand(path, parts[1]));
    }
}
