package org.perm2vec.internal.simd;

import java.util.Objects;

/**
 * Decides whether the Vector API can be used. Classes that import it are loaded by name through here, so nothing else
 * links against the incubator module and the scalar twins run without it.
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

    /** Calls the only constructor of a vectorised class that lies in the package of {@code type}. */
    public static <T> T create(Class<T> type, String simpleName, Object... arguments) {
        try {
            var constructor =
                    Class.forName(type.getPackageName() + "." + simpleName).getDeclaredConstructors()[0];
            constructor.setAccessible(true);
            return type.cast(constructor.newInstance(arguments));
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw new IllegalStateException("cannot create " + simpleName, e);
        }
    }

    private static int probe() {
        Integer forced = Integer.getInteger(WIDTH_PROPERTY);
        if (forced != null && forced == 0) {
            return 0;
        }
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return fallBack("the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector");
        }
        try {
            int bits = Class.forName(Simd.class.getPackageName() + ".Lanes")
                    .getField("BITS")
                    .getInt(null);
            return bits >= 128 ? bits : fallBack("this CPU has no vectors of 128 bits or more");
        } catch (ReflectiveOperationException | LinkageError e) {
            return fallBack("the vector code cannot start (" + Objects.requireNonNullElse(e.getCause(), e)
                    + "); start Java with --enable-native-access=ALL-UNNAMED and leave " + WIDTH_PROPERTY + " unset");
        }
    }

    private static int fallBack(String reason) {
        System.getLogger("org.perm2vec")
                .log(System.Logger.Level.WARNING, "using scalar code, with the same results but slower: " + reason);
        return 0;
    }
}
