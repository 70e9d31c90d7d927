package org.perm2vec.internal.backend;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * NVIDIA's run-time compiler, of CUDA 12 or 13. It needs no GPU. It is called through Java's foreign-function API,
 * since JCuda's binding is linked against CUDA 12 alone.
 */
public final class Nvrtc {
    private static final Map<Integer, Nvrtc> LOADED = new ConcurrentHashMap<>();

    /**
     * A compiled module.
     *
     * @param image machine code, or PTX ending in a zero byte
     */
    public record Compiled(byte[] image, String log) {}

    final int major;
    private final int minor;
    private final SymbolLookup library;
    private final int[] architectures;

    private Nvrtc(SymbolLookup library) {
        this.library = library;
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment numbers = arena.allocate(JAVA_INT, 2);
            call("nvrtcVersion", numbers, numbers.asSlice(4));
            major = numbers.getAtIndex(JAVA_INT, 0);
            minor = numbers.getAtIndex(JAVA_INT, 1);
            call("nvrtcGetNumSupportedArchs", numbers);
            MemorySegment supported = arena.allocate(JAVA_INT, numbers.get(JAVA_INT, 0));
            call("nvrtcGetSupportedArchs", supported);
            architectures = supported.toArray(JAVA_INT);
        }
        // If they are missing, the first compilation says so.
        var _ = CudaLibrary.nvrtcBuiltins(major, minor).load(_ -> {});
    }

    /** The versions on this machine, the newer first. {@code fault} is told why each other one is missing. */
    public static List<Nvrtc> installed(Consumer<String> fault) {
        return Stream.of(13, 12)
                .flatMap(major -> Stream.ofNullable(LOADED.computeIfAbsent(major, _ -> load(major, fault))))
                .toList();
    }

    private static @Nullable Nvrtc load(int major, Consumer<String> fault) {
        return CudaLibrary.nvrtc(major).load(fault).map(Nvrtc::new).orElse(null);
    }

    /** Whether it makes machine code for this architecture. */
    boolean knows(int architecture) {
        return Arrays.stream(architectures).anyMatch(known -> known == architecture);
    }

    /** The oldest and the newest architecture that it knows. */
    String range() {
        IntSummaryStatistics known = Arrays.stream(architectures).summaryStatistics();
        return "sm_" + known.getMin() + " to sm_" + known.getMax();
    }

    /**
     * What to compile to for this architecture. That is machine code, or for a GPU newer than the compiler, PTX that
     * its driver translates.
     */
    public String target(int architecture) {
        int nearest = Arrays.stream(architectures)
                .filter(known -> known <= architecture)
                .max()
                .orElseThrow(
                        () -> new UnavailableException("it cannot compile for a GPU as old as sm_" + architecture));
        return (nearest == architecture ? "sm_" : "compute_") + nearest;
    }

    /** {@code headers} has the text of each file that the source includes, by its name. */
    public Compiled compile(
            String name, String source, Map<String, String> headers, List<String> flags, String target) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment handle = arena.allocate(ADDRESS);
            call(
                    "nvrtcCreateProgram",
                    handle,
                    arena.allocateFrom(source),
                    arena.allocateFrom(name),
                    headers.size(),
                    strings(arena, headers.values()),
                    strings(arena, headers.keySet()));
            MemorySegment program = handle.get(ADDRESS, 0);
            try {
                List<String> options = Stream.concat(flags.stream(), Stream.of("--gpu-architecture=" + target))
                        .toList();
                int result = invoke("nvrtcCompileProgram", program, options.size(), strings(arena, options));
                String log = new String(output(arena, program, "ProgramLog"), StandardCharsets.UTF_8).trim();
                check(result, "compiling " + name + " for " + target + "\n" + log);
                return new Compiled(output(arena, program, target.startsWith("sm_") ? "CUBIN" : "PTX"), log);
            } finally {
                call("nvrtcDestroyProgram", handle);
            }
        }
    }

    private byte[] output(Arena arena, MemorySegment program, String what) {
        MemorySegment size = arena.allocate(JAVA_LONG);
        call("nvrtcGet" + what + "Size", program, size);
        MemorySegment bytes = arena.allocate(size.get(JAVA_LONG, 0));
        call("nvrtcGet" + what, program, bytes);
        return bytes.toArray(JAVA_BYTE);
    }

    private static MemorySegment strings(Arena arena, Collection<String> texts) {
        MemorySegment array = arena.allocate(ADDRESS, texts.size());
        int at = 0;
        for (String text : texts) {
            array.setAtIndex(ADDRESS, at++, arena.allocateFrom(text));
        }
        return array;
    }

    private void call(String function, Object... arguments) {
        check(invoke(function, arguments), function);
    }

    /** Each function takes ints and pointers, and returns a result code. */
    private int invoke(String function, Object... arguments) {
        MemoryLayout[] types = Arrays.stream(arguments)
                .map(argument -> argument instanceof Integer ? JAVA_INT : ADDRESS)
                .toArray(MemoryLayout[]::new);
        MemorySegment address =
                library.find(function).orElseThrow(() -> new UnavailableException("NVRTC lacks " + function));
        MethodHandle handle = Linker.nativeLinker().downcallHandle(address, FunctionDescriptor.of(JAVA_INT, types));
        try {
            return (int) handle.invokeWithArguments(arguments);
        } catch (Throwable e) {
            throw new IllegalStateException(e);
        }
    }

    private static void check(int result, String call) {
        if (result != 0) {
            throw new DeviceException("NVRTC's error " + result + " from " + call);
        }
    }

    @Override
    public String toString() {
        return "NVRTC " + major + "." + minor;
    }
}
