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
 * BPSK over a channel at one Eb/N0. Words are numbered, and all that is random about one depends on the seed and its number alone.
 * Immutable.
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
     * The channel for this code's rate.
     *
     * @param name "awgn", "rayleigh" or "bsc"
     * @param ebn0 in decibels
     */
    public static Channel of(LinearCode code, String name, double ebn0, long seed) {
        Code inner = code.code();
        return new Channel(
                inner, new EbN0Grid(name, List.of(ebn0)).streams(inner, seed).getFirst());
    }

    /**
     * Draws random codewords from number {@code first} on, as many as {@code llr} has room for. They are the words of a plain simulation
     * with this seed.
     *
     * @param sent takes the codewords, [words, n]
     * @param llr takes what is received, [words, n]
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

    /** Sends the caller's codewords [words, n], with the noise of the words from number {@code first} on. */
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

    private void inChunks(long first, int words, FloatBuffer llr, LlrFiller source) {
        require(first >= 0 && first + words >= 0, "the first word's number cannot be negative");
        Buffers.requireRoom(llr, words, code.transmittedLength(), "llr");
        int size = Math.clamp(words, 1, CHUNK_VALUES / code.motherLength());
        float[] values = new float[size * code.motherLength()];
        FloatBuffer out = llr.duplicate();
        for (int from = 0; from < words; from += size) {
            int count = Math.min(size, words - from);
            source.fill(from, count, values);
            code.putSent(FloatBuffer.wrap(values), count, out);
        }
    }
}
