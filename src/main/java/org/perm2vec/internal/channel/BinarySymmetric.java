package org.perm2vec.internal.channel;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.perm2vec.internal.base.PackedWords;

/**
 * The binary symmetric channel, made of the hard decisions of {@link Awgn}.
 *
 * @param level the magnitude of every LLR: ln((1 - p) / p)
 */
record BinarySymmetric(Awgn soft, float level) implements ChannelModel.Conditionable {
    static BinarySymmetric of(double esn0) {
        Awgn soft = Awgn.of(esn0);
        double flip = Math.max(soft.crossover(), Double.MIN_NORMAL);
        return new BinarySymmetric(soft, (float) StrictMath.log((1 - flip) / flip));
    }

    @Override
    public void receive(GaussianNoise noise, long key, long first, int count, PackedWords sent, float[] llr) {
        soft.receive(noise, key, first, count, sent, llr);
        for (int i = 0; i < count * sent.n(); i++) {
            llr[i] = Math.copySign(level, llr[i] + 0f);
        }
    }

    @Override
    public Optional<Kernel> kernel() {
        return Optional.of(new Kernel("slice", List.of(soft.mean(), soft.spread(), level)));
    }

    @Override
    public double crossover() {
        return soft.crossover();
    }

    @Override
    public float conditioned(boolean wrong, DoubleSupplier uniform) {
        return wrong ? -level : level;
    }
}
