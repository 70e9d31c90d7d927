package org.perm2vec.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.option.Options;

/** Words in a {@link RawFormat}. */
final class RawRows implements WordRows {
    /** Bytes of another type read as floats spread over all exponents; soft values never do. */
    private static final float WILD = 1e12f;

    private static final int ENOUGH_TO_JUDGE = 200;

    private final Input input;
    private final int n;
    private final RawFormat format;
    private final NpyHeader type;
    private final int wordBytes;
    private float[] pairs = new float[0];
    private long bytes;
    private long huge;
    private long tiny;
    private double realEnergy;
    private double imaginaryEnergy;

    RawRows(Input input, int n, RawFormat format) throws IOException {
        this.input = input;
        this.n = n;
        this.format = format;
        type = format.type();
        wordBytes = n * format.parts() * type.size();
        checkWhole(input.size().orElse(0));
    }

    private void checkWhole(long size) {
        if (size % wordBytes != 0) {
            throw new BadInputException(input.source + " is read as raw " + Names.of(format) + ", but its " + size
                    + " bytes are not a whole number of words of " + wordBytes
                    + " bytes; it is truncated, or " + Options.CODE + " or " + Options.IN_FORMAT + " is wrong");
        }
    }

    @Override
    public int read(float[] out, int most) throws IOException {
        byte[] chunk = input.stream.readNBytes(wordBytes * most);
        bytes += chunk.length;
        checkWhole(bytes);
        int values = chunk.length / wordBytes * n;
        ByteBuffer buffer = ByteBuffer.wrap(chunk).order(type.order());
        if (format == RawFormat.COMPLEX64) {
            takeRealParts(buffer, values, out);
        } else {
            type.take(buffer, values, out);
        }
        for (int i = 0; i < values; i++) {
            float magnitude = Math.abs(out[i]);
            huge += magnitude > WILD && Float.isFinite(magnitude) ? 1 : 0;
            tiny += magnitude > 0 && magnitude < 1 / WILD ? 1 : 0;
        }
        long seen = bytes / wordBytes * n;
        if ((seen >= ENOUGH_TO_JUDGE || values < most * n) && tiny > 0 && 10 * (huge + tiny) >= seen) {
            throw new BadInputException(input.source + " does not look like little-endian " + Names.of(format)
                    + "; name its type with " + Options.IN_FORMAT + ", or save it as .npy");
        }
        return values / n;
    }

    private void takeRealParts(ByteBuffer buffer, int values, float[] out) {
        pairs = pairs.length < 2 * values ? new float[2 * values] : pairs;
        type.take(buffer, 2 * values, pairs);
        for (int i = 0; i < values; i++) {
            out[i] = pairs[2 * i];
            realEnergy += out[i] * out[i];
            imaginaryEnergy += pairs[2 * i + 1] * pairs[2 * i + 1];
        }
    }

    @Override
    public List<String> warnings() {
        return imaginaryEnergy > 0.8 * realEnergy
                ? List.of(
                        input.source
                                + " has about as much energy in its imaginary parts as in its real ones, or more. Only the real parts are read, so correct the phase, and split QPSK into two values")
                : List.of();
    }
}
