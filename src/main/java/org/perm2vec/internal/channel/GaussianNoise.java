package org.perm2vec.internal.channel;

import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.simd.Exact;

/**
 * Normal deviates and random messages for words of one length. This class is the scalar definition; one instance serves
 * one thread.
 *
 * <p>With B = ceil(n/4), Philox block b of a word gives the noise at positions b, B + b, 2B + b and 3B + b, by two
 * Box-Muller transforms. That layout keeps both SIMD and GPU stores contiguous. The radius has 32 bits behind it, so
 * the noise reaches 6.76 standard deviations.
 */
public class GaussianNoise {
    /** Turns a signed 32-bit integer into an angle within pi/4 of zero. */
    protected static final float ANGLE_UNIT = (float) (Math.PI / 4 * 0x1p-31);

    protected final int n;
    private final int[] random = new int[4];

    public GaussianNoise(int n) {
        this.n = n;
    }

    /** Writes spread·z + mean for each 0 that was sent, and spread·z - mean for each 1: [count, n]. */
    public void modulate(long key, long first, int count, PackedWords sent, float mean, float spread, float[] out) {
        int blocks = Math.ceilDiv(n, 4);
        for (int w = 0; w < count; w++) {
            for (int b = 0; b < blocks; b++) {
                Philox.generate(key, b, Philox.NOISE_STREAM, first + w, random);
                for (int j = 0, i = b; i < n; j++, i += blocks) {
                    float noise = radius(random[j & 2]) * direction(random[j | 1], (j & 1) != 0);
                    out[w * n + i] = Math.fma(noise, spread, sent.word(w).get(i) ? -mean : mean);
                }
            }
        }
    }

    /** Writes the four outputs of one block of the message stream for each word: [4][count]. */
    public void drawMessages(long key, int block, long first, int count, int[][] out) {
        for (int w = 0; w < count; w++) {
            Philox.generate(key, block, Philox.MESSAGE_STREAM, first + w, random);
            for (int j = 0; j < 4; j++) {
                out[j][w] = random[j];
            }
        }
    }

    /** The square root of -2 ln u, for u = (bits + 1/2) / 2^32. */
    static float radius(int bits) {
        float u = Math.fma((float) (bits >>> 8), 0x1p-24f, Math.fma((float) (bits & 255), 0x1p-32f, 0x1p-33f));
        return (float) Math.sqrt(Exact.log(u) * -2f);
    }

    /** One coordinate of a uniform point on the circle: bit 31 negates the point and bit 30 swaps its coordinates. */
    static float direction(int bits, boolean second) {
        float angle = (float) (bits << 2) * ANGLE_UNIT;
        float value = ((bits & 1 << 30) != 0) == second ? Exact.cos(angle) : Exact.sin(angle);
        return bits < 0 ? -value : value;
    }
}
