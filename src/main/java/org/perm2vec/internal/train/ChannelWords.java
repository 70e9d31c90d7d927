package org.perm2vec.internal.train;

import java.util.List;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Engine;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpSettings;

/** Fresh words from the channel, labelled by a BP back end. Each block has one of the given Eb/N0 values. */
public final class ChannelWords implements WordSource {
    /** Separates training noise from that of a simulation with the same seed. */
    private static final long PURPOSE = 0x747261696eL;

    private static final int BLOCK = 128;

    private final List<Awgn> points;
    private final Engine engine;

    public ChannelWords(Code code, BpSettings bp, Backend backend, List<Double> ebn0, long seed) {
        // BP's success does not depend on the codeword, so the paper trains on the all-zero word.
        points = ebn0.stream()
                .map(db -> Awgn.of(code, db, seed).fork(PURPOSE).withZeroCodeword(true))
                .toList();
        engine = backend.open(code, bp, 0);
    }

    @Override
    public void open(long draw) {
        engine.transmit(points.get(Math.floorMod(draw, points.size())), draw >>> 2, capacity());
    }

    @Override
    public int unsolved(int[] words) {
        return engine.unsolved(words);
    }

    @Override
    public void label(Trials trials, byte[] labels) {
        engine.label(trials, labels);
    }

    @Override
    public int capacity() {
        return Math.min(BLOCK, engine.capacity());
    }

    @Override
    public String describe() {
        return "channel at " + points.stream().map(Awgn::ebn0Db).toList() + " dB";
    }

    @Override
    public int count() {
        return engine.count();
    }

    @Override
    public float[] llr() {
        return engine.llr();
    }

    @Override
    public void close() {
        engine.close();
    }
}
