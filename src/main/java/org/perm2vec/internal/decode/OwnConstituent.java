package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.SentWords;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.option.Options;

/**
 * A decoder that the user's program brings. Nothing is known of it, so no word is assumed to be too easy for it. It
 * sees only the bits that are sent.
 *
 * @param completion works out the bits that it does not see
 */
public record OwnConstituent(Code code, String name, Given given, boolean threadSafe, SentWords completion)
        implements Constituent {
    /**
     * As the user gave it.
     *
     * @param decoder fills bits [words, length] from LLRs of that shape
     * @param label what to call it by default
     * @param turn held by the one thread that is in the decoder, unless that is thread-safe
     */
    public record Given(BiConsumer<FloatBuffer, ByteBuffer> decoder, String label, Lock turn) implements Serializable {
        public Given(BiConsumer<FloatBuffer, ByteBuffer> decoder, String label) {
            this(decoder, label, new ReentrantLock(true));
        }
    }

    static OwnConstituent of(DecoderRequest request, Given given) {
        boolean named = request.choices.has(Options.DECODER_NAME);
        String name = named ? request.take(Options.DECODER_NAME) : given.label();
        require(!named || !name.isBlank(), Options.DECODER_NAME + " is empty");
        OwnWork.mark(request.settings);
        return new OwnConstituent(
                request.code(),
                // A function called "bp" must not pass for ours.
                Decoders.CONSTITUENTS.syntaxOf(name).isPresent() ? "own " + name : name,
                given,
                request.take(Options.THREAD_SAFE),
                new SentWords(request.code()));
    }

    /** Refuses permutations that would give it another code's word, or a value that was never received. */
    void requireCanPermute() {
        Group group = code.permutations();
        for (int[] unsent :
                new int[][] {code.layout().shortened(), code.layout().punctured(), parityColumns()}) {
            boolean[] inside = new boolean[code.motherLength()];
            Arrays.stream(unsent).forEach(column -> inside[column] = true);
            boolean kept = unsent.length == 0
                    || IntStream.range(0, group.count())
                            .allMatch(p -> Arrays.stream(unsent).allMatch(column -> inside[group.source(p, column)]));
            if (!kept) {
                throw new BadInputException("the permutations of " + code.name()
                        + " move bits that are not sent into the word, and " + name + " takes only the "
                        + code.transmittedLength() + " that are; " + remedy());
            }
        }
    }

    private int[] parityColumns() {
        return IntStream.range(code.motherLength() - code.puncturedParity(), code.motherLength())
                .toArray();
    }

    private String remedy() {
        return code.puncturedParity() > 0 && code.transmittedLength() + 1 == code.motherLength()
                ? "use ebch:" + code.motherLength() + "," + code.motherDimension() + ", which sends the parity bit, or "
                        + Options.GROUP.with("cyclic")
                : "decode with " + Options.SELECT.with("none") + ", or give " + Options.PERMUTATIONS
                        + " that keep those bits among themselves";
    }

    /** The cost is unknown. This guess is high, so that the first batch of a slow decoder is small. */
    @Override
    public double work() {
        return 1e6;
    }

    @Override
    public HostDecoder onHost(Kernels kernels) {
        return new OwnCalls(this);
    }
}
