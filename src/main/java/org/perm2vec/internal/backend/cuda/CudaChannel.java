package org.perm2vec.internal.backend.cuda;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import jcuda.driver.CUdeviceptr;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.channel.ChannelModel;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;

/** Draws a batch's words on its GPU, with the kernels of channel.cuh. */
final class CudaChannel {
    private final Session session;
    private final CudaBatch batch;
    private final Code code;
    private final CUdeviceptr generator;
    private final CUdeviceptr hidden;

    CudaChannel(Session session, CudaBatch batch, Code code) {
        this.session = session;
        this.batch = batch;
        this.code = code;
        generator = session.constant(code.layout().encoder().generator());
        int[] columns = code.layout().sentFirst();
        hidden = session.constant(Arrays.copyOfRange(columns, code.transmittedLength(), columns.length));
    }

    static boolean canDraw(List<WordStream> streams) {
        return streams.stream().allMatch(stream -> stream.channel().kernel().isPresent());
    }

    /** See {@link Transmitter#interleave}. */
    void draw(List<WordStream> streams, long first, boolean dropZeroSyndrome) {
        int period = streams.size();
        int count = batch.count();
        int[] starts = Trials.range(Math.min(period, count));
        for (int attempt = 0; starts.length > 0; attempt++) {
            for (int start : starts) {
                WordStream stream = streams.get((int) ((first + start) % period));
                if (attempt == Transmitter.MAX_REDRAWS) {
                    throw Transmitter.tooLittleNoise(stream);
                }
                List<Object> slots = List.of(start, period, attempt > 0, batch.zeroSyndrome);
                launch(
                        attempt == 0 ? stream : stream.fork(attempt),
                        (first + start) / period,
                        Math.ceilDiv(count - start, period),
                        slots);
            }
            session.launch(
                    "erase", code.transmittedLength() < code.motherLength() ? count : 0, batch.llr, count, hidden);
            batch.start();
            if (!dropZeroSyndrome) {
                return;
            }
            boolean[] zeroSyndrome = batch.codewordFlags();
            starts = IntStream.range(0, count)
                    .filter(w -> zeroSyndrome[w])
                    .map(w -> w % period)
                    .distinct()
                    .toArray();
        }
    }

    private void launch(WordStream stream, long index, int count, List<Object> slots) {
        ChannelModel.Kernel noise = stream.channel().kernel().orElseThrow();
        List<Object> words = List.of(stream.key(), index, count);
        session.launch(
                "encode", 2L * code.stride() * count, generator, words, slots, stream.zeroCodeword(), batch.sent);
        session.launch(
                noise.name(),
                (long) Math.ceilDiv(code.motherLength(), 4) * count,
                batch.sent,
                words,
                slots,
                noise.parameters(),
                batch.llr);
    }
}
