package org.perm2vec.internal.base;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** Names the hardware behind a measurement. */
public final class Machine {
    private Machine() {}

    public static String cpu() {
        String fallback = Objects.requireNonNullElse(
                System.getenv("PROCESSOR_IDENTIFIER"), System.getProperty("os.arch", "unknown CPU"));
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            return lines.filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse(fallback);
        } catch (IOException _) {
            return fallback;
        }
    }

    /**
     * Whether Linux shows a device of NVIDIA's, with or without a driver. Windows installs a driver for any that it
     * has.
     */
    public static boolean hasNvidiaHardware() {
        return hasNvidiaHardware(Path.of("/"));
    }

    static boolean hasNvidiaHardware(Path root) {
        if (Files.exists(root.resolve("dev/nvidiactl")) || Files.exists(root.resolve("proc/driver/nvidia"))) {
            return true;
        }
        try (DirectoryStream<Path> devices = Files.newDirectoryStream(root.resolve("sys/bus/pci/devices"))) {
            for (Path device : devices) {
                if (Files.readString(device.resolve("vendor")).strip().equals("0x10de")) {
                    return true;
                }
            }
            return false;
        } catch (IOException | DirectoryIteratorException _) {
            return false;
        }
    }

    /** This program's name and version. */
    public static String product() {
        return "perm2vec "
                + Objects.requireNonNullElse(Machine.class.getPackage().getImplementationVersion(), "(unpackaged)");
    }

    public static String describe() {
        return cpu() + ", " + Runtime.getRuntime().availableProcessors() + " cores, Java "
                + Runtime.version().feature();
    }
}
