package org.perm2vec.internal.train;

import java.util.List;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.base.Cleanup;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.decode.BeliefPropagation;
import org.perm2vec.internal.decode.ConstituentRunner;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.Worker;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Options;

/** Fresh words from the channel, labelled by the constituent. Each block has one of the given Eb/N0 values. */
public final class ChannelWords implements WordSource {
    /** Separates training noise from that of a simulation with the same seed. */
    private static final long PURPOSE = 0x747261696eL;

    private final List<WordStream> points;
    private final String channel;
    private final Worker worker;
    private final ConstituentRunner runner;

    public ChannelWords(TrainSettings settings, Hardware hardware, EbN0Grid grid) {
        Code code = settings.code();
        // BP's success does not depend on the codeword, so the paper trains on the all-zero word. But on that word an
        // undecided punctured bit counts as right, and so does a tie in another decoder. Those cases get random words.
        // Weighted BP always gets zeros: its labels assume them, and its loss is soft, so ties do not matter.
        boolean zero = (!code.isPunctured() && settings.spec().constituent() instanceof BeliefPropagation)
                || settings.kind() == ModelKind.WBP;
        points = grid.streams(code, settings.get(Options.SEED)).stream()
                .map(stream -> stream.fork(PURPOSE).withZeroCodeword(zero))
                .toList();
        channel = grid.channel();
        worker = Worker.open(hardware, code, 0);
        runner = Cleanup.onFailure(
                worker::close, () -> new ConstituentRunner(settings.spec().constituent(), worker));
    }

    @Override
    public Batch open(long draw) {
        Batch batch = worker.batch();
        batch.transmit(points.get(Math.floorMod(draw, points.size())), draw >>> 2, Math.min(BLOCK, batch.capacity()));
        return batch;
    }

    @Override
    public void label(Trials trials, byte[] labels) {
        runner.label(trials, labels);
    }

    @Override
    public String channel() {
        return channel;
    }

    @Override
    public String describe() {
        return (channel.equals(EbN0Grid.DEFAULT) ? "" : channel + " ") + "channel at "
                + points.stream().map(WordStream::ebn0Db).toList() + " dB";
    }

    @Override
    public void close() {
        worker.close();
    }
}
