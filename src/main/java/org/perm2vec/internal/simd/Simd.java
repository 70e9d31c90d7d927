package org.perm2vec.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Objects;

/**
 * Decides whether the Vector API can be used. Java links lazily, so as long as no vector class is used without asking
 * here, the scalar twins run without the incubator module.
 */
public final class Simd {
    /** The system property that forces a vector width in bits; 0 selects the scalar code. */
    public static final String WIDTH_PROPERTY = "perm2vec.vectorBits";

    private static final int BITS = probe();

    private Simd() {}

    /** The vector width in use, or 0 for scalar code. */
    public static int bits() {
        return BITS;
    }

    public static boolean available() {
        return BITS > 0;
    }

    private static int probe() {
        if (flag("UseFMA", "true").equals("false")) {
            warn(
                    "this JVM has no fused multiply-add, so perm2vec will be very slow; give a virtual machine its host's CPU type");
        }
        Integer forced = Integer.getInteger(WIDTH_PROPERTY);
        if (forced != null && !List.of(0, 128, 256, 512).contains(forced)) {
            return fallBack(WIDTH_PROPERTY + " must be 0, 128, 256 or 512, not " + forced);
        }
        if (forced != null && forced == 0) {
            return 0;
        }
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return fallBack("the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector");
        }
        try {
            if (!jitCompilesVectors()) {
                return fallBack("vectors need the optimising JIT compiler, which this JVM has turned off;"
                        + " remove -XX:TieredStopAtLevel or -Xint");
            }
            return Lanes.BITS >= 128 ? Lanes.BITS : fallBack("this CPU has no vectors of 128 bits or more");
        } catch (LinkageError e) {
            return fallBack("the vector code cannot start (" + Objects.requireNonNullElse(e.getCause(), e)
                    + "); start Java with --enable-native-access=ALL-UNNAMED and leave " + WIDTH_PROPERTY + " unset");
        }
    }

    /** Without HotSpot's top tier every vector is an object on the heap, and far slower than scalar code. */
    private static boolean jitCompilesVectors() {
        return !System.getProperty("java.vm.info", "").contains("interpreted")
                && (flag("TieredCompilation", "false").equals("false")
                        || flag("TieredStopAtLevel", "4").equals("4"));
    }

    private static String flag(String name, String ifUnknown) {
        HotSpotDiagnosticMXBean flags =
                ModuleLayer.boot().findModule("jdk.management").isEmpty()
                        ? null
                        : ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        try {
            return flags == null ? ifUnknown : flags.getVMOption(name).getValue();
        } catch (IllegalArgumentException _) {
            return ifUnknown;
        }
    }

    private static int fallBack(String reason) {
        warn("using scalar code, which is slower: " + reason);
        return 0;
    }

    private static void warn(String line) {
        System.getLogger("org.perm2vec").log(System.Logger.Level.WARNING, line);
    }
}
