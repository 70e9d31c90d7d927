package org.perm2vec.internal.channel;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.PackedWords;

/**
 * Rayleigh fading: y = h·x + z. The gain h is drawn anew for each bit, has E[h²] = 1 and is known to the receiver. The
 * LLR is 2hy/variance.
 *
 * @param mean the LLR of a noiseless 0 at h = 1
 * @param spread the standard deviation of an LLR at h = 1
 */
record Rayleigh(float mean, float spread) implements ChannelModel.Conditionable {
    /** The two parts of the complex gain are the noise of these other keys. channel.cuh has them too. */
    private static final long REAL = 0x9e3779b97f4a7c15L;

    private static final long IMAGINARY = 0xc2b2ae3d27d4eb4fL;

    static Rayleigh of(double esn0) {
        Awgn plain = Awgn.of(esn0);
        return new Rayleigh(plain.mean(), plain.spread());
    }

    @Override
    public void receive(GaussianNoise noise, long key, long first, int count, PackedWords sent, float[] llr) {
        int n = sent.n();
        float[] real = new float[count * n];
        float[] imaginary = new float[count * n];
        noise.modulate(key ^ REAL, first, count, sent, 0, 1, real);
        noise.modulate(key ^ IMAGINARY, first, count, sent, 0, 1, imaginary);
        noise.modulate(key, first, count, sent, 0, spread, llr);
        for (int w = 0; w < count; w++) {
            BitVector bits = sent.word(w);
            for (int i = 0, at = w * n; i < n; i++, at++) {
                float power = 0.5f * Math.fma(real[at], real[at], imaginary[at] * imaginary[at]);
                float level =
                        Float.intBitsToFloat(Float.floatToRawIntBits(mean) | (int) (bits.block(i >>> 6) >>> i) << 31);
                llr[at] = Math.fma((float) Math.sqrt(power), llr[at], power * level);
            }
        }
    }

    @Override
    public Optional<Kernel> kernel() {
        return Optional.of(new Kernel("fade", List.of(mean, spread)));
    }

    /** The square root of 1 + N0/Es. */
    private double root() {
        return Math.sqrt(1 + 4.0 / mean);
    }

    @Override
    public double crossover() {
        return (1 - 1 / root()) / 2;
    }

    /** The LLR's density is exp(l/2 - root·|l|/2), apart from a factor: an exponential on either side. */
    @Override
    public float conditioned(boolean wrong, DoubleSupplier uniform) {
        return (float) (2 * StrictMath.log(uniform.getAsDouble()) / (wrong ? root() + 1 : 1 - root()));
    }
}
