package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.PackedWords;
import org.perm2vec.internal.channel.EbN0Grid;
import org.perm2vec.internal.channel.Transmitter;
import org.perm2vec.internal.channel.WordStream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.SentWords;

/**
 * A noisy channel at one signal-to-noise ratio. It sends bit 0 as +1 and bit 1 as -1 (BPSK), and returns the LLRs.
 *
 * <p>The words are numbered. All that is random about a word depends only on the seed and its number, so any range of
 * words can be drawn again. Immutable.
 */
public final class Channel {
    private static final int CHUNK_VALUES = 1 << 18;

    private final Code code;
    private final WordStream stream;
    private final SentWords codewords;

    private Channel(Code code, WordStream stream) {
        this.code = code;
        this.stream = stream;
        codewords = new SentWords(code);
    }

    /**
     * Makes a channel whose noise suits this code's rate.
     *
     * @param name "awgn" for Gaussian noise, "rayleigh" for fading, or "bsc" for hard decisions
     * @param ebn0 Eb/N0, the energy of a message bit over the noise density, in decibels
     */
    public static Channel of(LinearCode code, String name, double ebn0, long seed) {
        Code inner = code.code();
        return new Channel(
                inner, new EbN0Grid(name, List.of(ebn0)).streams(inner, seed).getFirst());
    }

    /**
     * Draws random codewords from number {@code first} on, as many as {@code llr} has room for. A {@link Simulation}
     * with this seed and plain sampling draws the same words.
     *
     * @param sent receives the codewords, [words, n]
     * @param llr receives their noisy LLRs, [words, n]
     */
    public void draw(long first, ByteBuffer sent, FloatBuffer llr) {
        int words = Buffers.rows(llr, code.transmittedLength(), "llr");
        Buffers.requireRoom(sent, words, code.transmittedLength(), "sent");
        Transmitter transmitter = Kernels.fastest().transmitter(code);
        inChunks(first, words, llr, (from, count, values) -> {
            PackedWords packed = PackedWords.zeros(count, code.motherLength());
            transmitter.transmit(stream, first + from, count, packed, values);
            byte[] bits = new byte[count * code.transmittedLength()];
            code.unpack(packed, count, bits, 0);
            sent.slice().put(from * code.transmittedLength(), bits);
        });
    }

    /**
     * Sends your own codewords. They get the noise of the words from number {@code first} on.
     *
     * @param sent the codewords, [words, n]
     * @param llr receives their noisy LLRs, [words, n]
     */
    public void send(long first, ByteBuffer sent, FloatBuffer llr) {
        Transmitter transmitter = Kernels.fastest().transmitter(code);
        inChunks(first, Buffers.rows(sent, code.transmittedLength(), "sent"), llr, (from, count, values) -> {
            PackedWords packed =
                    codewords.pack(Buffers.bits(sent, from, count, code.transmittedLength(), "sent"), count, from);
            transmitter.send(stream, first + from, count, packed, values);
        });
    }

    /** Fills LLRs [count, columns]. */
    private interface LlrFiller {
        void fill(int from, int count, float[] values);
    }

    private void inChunks(long first, int words, FloatBuffer llr, LlrFiller filler) {
        require(first >= 0 && first + words >= 0, "the first word's number cannot be negative");
        Buffers.requireRoom(llr, words, code.transmittedLength(), "llr");
        int size = Math.clamp(words, 1, CHUNK_VALUES / code.motherLength());
        float[] values = new float[size * code.motherLength()];
        FloatBuffer out = llr.duplicate();
        for (int from = 0; from < words; from += size) {
            int count = Math.min(size, words - from);
            filler.fill(from, count, values);
            code.putSent(FloatBuffer.wrap(values), count, out);
        }
    }
}
