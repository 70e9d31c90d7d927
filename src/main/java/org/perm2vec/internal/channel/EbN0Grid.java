package org.perm2vec.internal.channel;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/** A kind of channel, named as in {@link #CHANNELS}, at some values of Eb/N0 in decibels. */
public record EbN0Grid(String channel, List<Double> ebn0) implements Serializable {
    public static final String DEFAULT = Choices.NONE.get(Options.CHANNEL);

    /** The values of --channel. Each makes its channel from Es/N0, as a plain ratio. */
    public static final Registry<DoubleFunction<ChannelModel>> CHANNELS = new Registry<DoubleFunction<ChannelModel>>()
            .with(DEFAULT, Awgn::of)
            .with("rayleigh", Rayleigh::of)
            .with("bsc", BinarySymmetric::of);

    public EbN0Grid {
        channel = CHANNELS.read(channel, Options.CHANNEL).syntax();
        // 0.1 + 0.2 is stored as the 0.3 that a command would give.
        ebn0 = Options.EBN0.check(ebn0).stream()
                .map(db -> Math.abs(db * 1e6 - Math.rint(db * 1e6)) < 1e-6 ? Math.rint(db * 1e6) / 1e6 + 0.0 : db)
                .toList();
        require(!ebn0.isEmpty(), Options.EBN0 + " needs at least one value");
        require(
                Set.copyOf(ebn0).size() == ebn0.size(),
                Options.EBN0 + " repeats a value, which would repeat its words: " + ebn0);
    }

    /**
     * The grid that the user chose. Commands differ in their default for --ebn0, so {@code points} says which
     * declaration of it applies.
     */
    public static EbN0Grid of(Choices choices, Option<List<Double>> points) {
        return new EbN0Grid(choices.get(Options.CHANNEL), choices.get(points));
    }

    /** The default channel at these values. */
    public static EbN0Grid at(double... ebn0) {
        return new EbN0Grid(DEFAULT, Arrays.stream(ebn0).boxed().toList());
    }

    /** The choices with this channel and these points, as they are stored. */
    public Choices into(Choices choices) {
        return choices.with(Options.CHANNEL, channel).with(Options.EBN0, ebn0);
    }

    /** One stream of random codewords for each Eb/N0. */
    public List<WordStream> streams(Code code, long seed) {
        return ebn0.stream().map(db -> stream(code, db, seed)).toList();
    }

    private WordStream stream(Code code, double db, long seed) {
        // Micro-decibels make 0.1 + 0.2 and 0.3 the same point.
        long micro = Math.round(db * 1e6);
        return new WordStream(channel(channel, code.rate(), db), micro / 1e6, Philox.derive(seed, micro), false);
    }

    /** The channel of this name, for a code of this rate. */
    public static ChannelModel channel(String name, double rate, double ebn0Db) {
        double esn0 = rate * StrictMath.pow(10, Math.round(ebn0Db * 1e6) / 1e7);
        return CHANNELS.get(CHANNELS.read(name, Options.CHANNEL)).apply(esn0);
    }

    /** The deviation of the noise on symbols of unit energy. */
    public static double sigma(double ebn0Db, double rate) {
        return Math.sqrt(1 / (2 * rate * Math.pow(10, ebn0Db / 10)));
    }

    public static double esn0Db(double ebn0Db, double rate) {
        return ebn0Db + 10 * Math.log10(rate);
    }
}
