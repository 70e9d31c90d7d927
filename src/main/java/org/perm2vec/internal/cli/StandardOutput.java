package org.perm2vec.internal.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where results go. It notices what Java's streams hide: a failed write, and a reader that has left. */
final class StandardOutput {
    /** The width of what is not a terminal. */
    static final int UNLIMITED = Integer.MAX_VALUE;

    private static final long POLL_NANOS = 1_000_000_000L;
    private static final int TYPE_MASK = 0xf000;
    private static final int FIFO = 0x1000;
    private static final int SOCKET = 0xc000;

    private final PrintWriter writer;
    private final int width;
    private final boolean ofProcess;
    private String cause = "the write failed";
    private long polled = System.nanoTime();
    private boolean left;

    /** A writer that a caller in this JVM gave. */
    StandardOutput(PrintWriter writer, int width) {
        this.writer = writer;
        this.width = width;
        ofProcess = false;
    }

    /** The standard output of this process. */
    StandardOutput(int width) {
        this.width = width;
        ofProcess = true;
        OutputStream stream = new FileOutputStream(FileDescriptor.out) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                try {
                    super.write(bytes, from, length);
                } catch (IOException e) {
                    cause = String.valueOf(e.getMessage());
                    throw e;
                }
            }
        };
        writer = new PrintWriter(stream, true, System.out.charset());
    }

    PrintWriter writer() {
        return writer;
    }

    /** The columns of the terminal, or {@link #UNLIMITED}. */
    int width() {
        return width;
    }

    /** Why a write failed, unless its reader had left, as {@code head} does once it has seen enough. */
    Optional<String> failure() {
        return writer.checkError() && !isPipe()
                ? Optional.of("cannot write to standard output: " + cause)
                : Optional.empty();
    }

    /** Whether more output would be lost. A job can be silent for hours, so this also asks the system, about once a second. */
    synchronized boolean isGone() {
        if (!left && System.nanoTime() - polled > POLL_NANOS) {
            polled = System.nanoTime();
            left = isPipe() && Poll.readerHasLeft();
        }
        return left || writer.checkError();
    }

    private boolean isPipe() {
        try {
            return ofProcess
                    && Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") instanceof Integer mode
                    && ((mode & TYPE_MASK) == FIFO || (mode & TYPE_MASK) == SOCKET);
        } catch (IOException | UnsupportedOperationException _) {
            return false;
        }
    }

    /** POSIX's poll, linked on first use. */
    private static final class Poll {
        private static final int ERROR_OR_HANG_UP = 0x8 | 0x10;
        private static final MethodHandle POLL = Linker.nativeLinker()
                .downcallHandle(
                        Linker.nativeLinker().defaultLookup().findOrThrow("poll"),
                        FunctionDescriptor.of(
                                ValueLayout.JAVA_INT,
                                ValueLayout.ADDRESS,
                                ValueLayout.JAVA_LONG,
                                ValueLayout.JAVA_INT));

        static boolean readerHasLeft() {
            try (Arena arena = Arena.ofConfined()) {
                // struct pollfd: descriptor 1, no events asked for, and the events that came.
                MemorySegment request = arena.allocateFrom(ValueLayout.JAVA_INT, 1, 0);
                int ready = (int) POLL.invokeExact(request, 1L, 0);
                return ready > 0 && (request.get(ValueLayout.JAVA_SHORT, 6) & ERROR_OR_HANG_UP) != 0;
            } catch (Throwable _) {
                return false;
            }
        }
    }
}
