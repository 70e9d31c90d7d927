package org.perm2vec.internal.decode;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.BitVector;
import org.perm2vec.internal.base.Stopping;
import org.perm2vec.internal.base.Workers;
import org.perm2vec.internal.code.SentWords;

/**
 * One worker's calls of a user's decoder. It turns words from the decoder's columns into the user's order, and the
 * answers back.
 */
final class OwnCalls implements HostDecoder {
    private static final byte UNWRITTEN = -1;

    private final OwnConstituent own;
    private final int n;
    private final int[] sent;
    private float[] values = new float[0];
    private byte[] answers = new byte[0];
    // These are direct, so that native code and NumPy can use them where they lie.
    private ByteBuffer sharedValues = ByteBuffer.allocateDirect(0);
    private ByteBuffer sharedAnswers = ByteBuffer.allocateDirect(0);

    OwnCalls(OwnConstituent own) {
        this.own = own;
        n = own.code().motherLength();
        sent = own.code().layout().sent();
    }

    @Override
    public SentWords completion() {
        return own.completion();
    }

    @Override
    public void decode(float[] llr, int[] words, int count, Candidates out) {
        int size = count * sent.length;
        if (values.length < size) {
            values = new float[Math.max(size, 2 * values.length)];
            answers = new byte[values.length];
            sharedValues =
                    ByteBuffer.allocateDirect(Float.BYTES * values.length).order(ByteOrder.nativeOrder());
            sharedAnswers = ByteBuffer.allocateDirect(values.length);
        }
        for (int row = 0; row < count; row++) {
            for (int j = 0, from = words[row] * n; j < sent.length; j++) {
                values[row * sent.length + j] = llr[from + sent[j]];
            }
        }
        call(size);
        for (int row = 0; row < count; row++) {
            readFlips(row * sent.length, out.flips().word(row));
        }
        Arrays.fill(out.found(), 0, count, true);
    }

    private void call(int size) {
        Arrays.fill(answers, 0, size, UNWRITTEN);
        sharedAnswers.put(0, answers, 0, size);
        sharedValues.asFloatBuffer().put(values, 0, size);
        Lock turn = own.threadSafe() ? new ReentrantLock() : own.given().turn();
        Workers.sleep(turn::lock);
        try {
            Stopping.check();
            // It may use a decoder of ours, whose stopping would look like a fault of its own.
            Stopping.shielded(() -> own.given()
                    .decoder()
                    .accept(sharedValues.asFloatBuffer().slice(0, size), sharedAnswers.slice(0, size)));
        } finally {
            turn.unlock();
        }
        sharedAnswers.get(0, answers, 0, size);
    }

    private void readFlips(int from, BitVector flips) {
        flips.clear();
        for (int j = 0; j < sent.length; j++) {
            int bit = answers[from + j];
            if ((bit & ~1) != 0) {
                throw new BadInputException(own.name() + " must write 0 or 1 for each of a word's " + sent.length
                        + " bits, and wrote " + (bit == UNWRITTEN ? "nothing, or -1," : bit) + " for bit " + j
                        + " of word " + from / sent.length);
            }
            // Adding zero makes -0.0 positive, as in the hard decision.
            if (bit != Float.floatToRawIntBits(values[from + j] + 0f) >>> 31) {
                flips.flip(sent[j]);
            }
        }
    }
}
