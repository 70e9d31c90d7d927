package org.perm2vec.internal.channel;

import java.util.Arrays;
import org.perm2vec.internal.base.Bits;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Encoder;
import org.perm2vec.internal.simd.Exact;
import org.perm2vec.internal.simd.Simd;

/**
 * Draws codewords and their LLRs. This class is the scalar definition; one instance serves one thread.
 *
 * <p>With B = ceil(n/4), Philox block b of a word gives the noise at positions b, B + b, 2B + b and 3B + b, by two
 * Box-Muller transforms. That layout keeps both SIMD and GPU stores contiguous. The radius has 32 bits behind it, so the
 * noise reaches 6.76 standard deviations.
 */
public class Transmitter {
    /** Turns a signed 32-bit integer into an angle within pi/4 of zero. */
    static final float ANGLE_UNIT = (float) (Math.PI / 4 * 0x1p-31);

    final Code code;
    private final int[] random = new int[4];

    public Transmitter(Code code) {
        this.code = code;
    }

    /** The vectorised transmitter, if it can run. */
    public static Transmitter fastest(Code code) {
        return Simd.available() ? Simd.create(Transmitter.class, "VectorTransmitter", code) : new Transmitter(code);
    }

    /** Fills {@code sent} [count, stride] and {@code llr} [count, n] with the words from number {@code first} on. */
    public final void transmit(Awgn channel, long first, int count, long[] sent, float[] llr) {
        encode(channel, first, count, sent);
        addNoise(channel, first, count, sent, llr);
    }

    /** Draws only the codewords. */
    public final void encode(Awgn channel, long first, int count, long[] sent) {
        int stride = code.stride();
        Arrays.fill(sent, 0, count * stride, 0);
        if (channel.zeroCodeword()) {
            return;
        }
        Encoder encoder = code.encoder();
        for (int w = 0; w < count; w++) {
            for (int bit = 0; bit < encoder.k(); bit += 32) {
                if (bit % 128 == 0) {
                    Philox.generate(channel.key(), bit / 128, Awgn.MESSAGE_STREAM, first + w, random);
                }
                encoder.add(bit, random[bit / 32 % 4], sent, w * stride);
            }
        }
    }

    void addNoise(Awgn channel, long first, int count, long[] sent, float[] llr) {
        int n = code.n();
        int blocks = Math.ceilDiv(n, 4);
        for (int w = 0; w < count; w++) {
            for (int b = 0; b < blocks; b++) {
                Philox.generate(channel.key(), b, Awgn.NOISE_STREAM, first + w, random);
                for (int j = 0, i = b; i < n; j++, i += blocks) {
                    float noise = radius(random[j & 2]) * direction(random[j | 1], (j & 1) != 0);
                    float signal = Bits.get(sent, w * code.stride(), i) ? -channel.mean() : channel.mean();
                    llr[w * n + i] = Math.fma(noise, channel.spread(), signal);
                }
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
