package org.perm2vec.internal.channel;

/** The Philox4x32-10 generator of Salmon et al., "Parallel random numbers: as easy as 1, 2, 3". */
public final class Philox {
    // The streams, one for each use of a word's randomness.
    public static final int NOISE_STREAM = 0;
    public static final int MESSAGE_STREAM = 1;
    public static final int SELECTION_STREAM = 2;
    public static final int POSITION_STREAM = 3;

    public static final int ROUNDS = 10;
    public static final long MULTIPLIER_0 = 0xD2511F53L;
    public static final long MULTIPLIER_1 = 0xCD9E8D57L;
    public static final int KEY_STEP_0 = 0x9E3779B9;
    public static final int KEY_STEP_1 = 0xBB67AE85;

    private Philox() {}

    /** Fills {@code out[0..3]} for the counter (block, stream, low half of index, high half of index). */
    public static void generate(long key, int block, int stream, long index, int[] out) {
        int c0 = block;
        int c1 = stream;
        int c2 = (int) index;
        int c3 = (int) (index >>> 32);
        int k0 = (int) key;
        int k1 = (int) (key >>> 32);
        for (int round = 0; round < ROUNDS; round++) {
            long p0 = MULTIPLIER_0 * Integer.toUnsignedLong(c0);
            long p1 = MULTIPLIER_1 * Integer.toUnsignedLong(c2);
            c0 = (int) (p1 >>> 32) ^ c1 ^ k0;
            c1 = (int) p1;
            c2 = (int) (p0 >>> 32) ^ c3 ^ k1;
            c3 = (int) p0;
            k0 += KEY_STEP_0;
            k1 += KEY_STEP_1;
        }
        out[0] = c0;
        out[1] = c1;
        out[2] = c2;
        out[3] = c3;
    }

    /** A key for a separate purpose, derived from another. */
    public static long derive(long key, long purpose) {
        int[] out = new int[4];
        generate(key, 0, -1, purpose, out);
        return Integer.toUnsignedLong(out[0]) | ((long) out[1] << 32);
    }

    /** Maps 32 random bits to 0 .. bound - 1. */
    public static int below(int bits, int bound) {
        return (int) ((Integer.toUnsignedLong(bits) * bound) >>> 32);
    }
}
